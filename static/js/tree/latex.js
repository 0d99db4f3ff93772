/** A tree as a LaTeX document, drawn by tikz-dependency. */

import { placesOf } from "./nodes.js";
import { tiersOf } from "./tiers.js";

const PREAMBLE = String.raw`% Compile with XeLaTeX. The main font must cover the sentence's script.
\documentclass[border=6pt]{standalone}
\usepackage{fontspec}
\usepackage{tikz-dependency}
\defaultfontfeatures[\rmfamily]{}
\IfFontExistsTF{FreeSerif}{\setmainfont{FreeSerif}}{}
\begin{document}
\begin{dependency}`;
// In ex and em.
const TIER = 3.2;
const LABEL_LETTER = 0.4;

/**
 * Special characters go by their codes, since here even `\&` has a meaning: it parts the columns.
 * @param {string} text
 */
function literal(text) {
  return text
    .replace(/[\\{}$&#^_%~]/g, (character) => `\\symbol{${character.charCodeAt(0)}}`)
    .replace(/[\p{Cc}\s]/gu, " ");
}

/** @param {import("./nodes.js").Figure} figure */
export function latexOf({ items: inOrder, tokens, rightToLeft }) {
  const items = rightToLeft ? inOrder.toReversed() : inOrder;
  const places = placesOf(items);
  const { above, below } = tiersOf(items);
  // A label between neighbours needs more room than short words leave it.
  const gaps = items.slice(1).map((item, place) => {
    const labels = [...above, ...below].filter(
      ({ first, last }) => first === place && last === place + 1,
    );
    const longest = Math.max(0, ...labels.map(({ relation }) => relation.length));
    return Math.max(0, LABEL_LETTER * longest - (items[place].tag.length + item.tag.length) / 4);
  });
  const written = items.map(
    ({ id }) => tokens.find(({ first }) => String(first) === id)?.form ?? "",
  );
  return [
    PREAMBLE,
    "  \\begin{deptext}[column sep=1em]",
    row(
      items.map(({ form, empty }) => (empty === undefined ? form : `[${form}]`)),
      gaps,
    ),
    row(items.map(({ tag }) => tag)),
    ...(tokens.length ? [row(written)] : []),
    "  \\end{deptext}",
    ...above.map((arc) =>
      edge(arc, items[arc.place].complement ? "solid" : "densely dashed", "above"),
    ),
    ...below.map((arc) => edge(arc, "densely dotted", "below")),
    ...tokens.flatMap(({ first, last }, index) => {
      const ends = [first, last].flatMap((id) => places.get(String(id)) ?? []);
      if (!ends.length) return [];
      return `  \\wordgroup{1}{${Math.min(...ends) + 1}}{${Math.max(...ends) + 1}}{token${index}}`;
    }),
    "\\end{dependency}",
    "\\end{document}",
    "",
  ].join("\n");
}

/**
 * @param {string[]} cells
 * @param {number[]} [gaps] More room after each cell, in em.
 */
function row(cells, gaps = []) {
  const parts = cells.map((cell, place) => {
    const gap = gaps[place] ? `[${gaps[place].toFixed(1)}em]` : "";
    return `{${literal(cell)}} ${place < cells.length - 1 ? `\\&${gap}` : "\\\\"}`;
  });
  return `    ${parts.join(" ")}`;
}

/**
 * @param {import("./tiers.js").Arc} arc
 * @param {string} line
 * @param {"above" | "below"} side
 */
function edge({ head, place, relation, tier }, line, side) {
  const options = `edge ${side}, edge style={${line}}, edge height=${(TIER * tier).toFixed(1)}ex`;
  const end = `{${place + 1}}{${literal(relation)}}`;
  return head < 0 ? `  \\deproot[${options}]${end}` : `  \\depedge[${options}]{${head + 1}}${end}`;
}
