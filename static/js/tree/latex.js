/** A tree as a LaTeX document, drawn by tikz-dependency. */

import { placesOf } from "./nodes.js";

const PREAMBLE = String.raw`% Compile with XeLaTeX. The main font must cover the sentence's script.
\documentclass[border=6pt]{standalone}
\usepackage{fontspec}
\usepackage{tikz-dependency}
\defaultfontfeatures[\rmfamily]{}
\IfFontExistsTF{FreeSerif}{\setmainfont{FreeSerif}}{}
\begin{document}
\begin{dependency}[edge unit distance=2.5ex]`;

/**
 * Special characters go by their codes, since here even `\&` has a meaning: it parts the columns.
 * @param {string} text
 */
function literal(text) {
  return text
    .replace(/[\\{}$&#^_%~]/g, (character) => `\\symbol{${character.charCodeAt(0)}}`)
    .replace(/\p{Cc}/gu, " ");
}

/** @param {import("./nodes.js").Figure} figure */
export function latexOf({ items: inOrder, tokens, rightToLeft }) {
  const items = rightToLeft ? inOrder.toReversed() : inOrder;
  const places = placesOf(items);
  /** @type {(cells: string[]) => string} */
  const row = (cells) => `    ${cells.map((cell) => `{${literal(cell)}}`).join(" \\& ")} \\\\`;
  /** @type {(style: string, head: string, place: number, relation: string) => string[]} */
  const edge = (style, head, place, relation) => {
    const from = places.get(head);
    const end = `{${place + 1}}{${literal(relation)}}`;
    if (head === "0") return [`  \\deproot[${style}]${end}`];
    if (from === undefined || from === place) return [];
    // Left alone, an arc rises with its length, and a long one leaves the page.
    const height = `edge height=${(3 * Math.abs(from - place) ** 0.7).toFixed(1)}ex`;
    return [`  \\depedge[${[height, style].filter(Boolean).join(", ")}]{${from + 1}}${end}`];
  };
  const written = items.map(
    ({ id }) => tokens.find(({ first }) => String(first) === id)?.form ?? "",
  );
  return [
    PREAMBLE,
    "  \\begin{deptext}[column sep=1em]",
    row(items.map(({ form, empty }) => (empty === undefined ? form : `[${form}]`))),
    row(items.map(({ tag }) => tag)),
    ...(tokens.length ? [row(written)] : []),
    "  \\end{deptext}",
    ...items.flatMap(({ head, relation, complement, enhanced = [] }, place) => [
      ...edge(complement ? "" : "edge style={densely dashed}", String(head), place, relation),
      ...enhanced.flatMap((arc) =>
        edge("edge below, edge style={densely dotted}", arc.head, place, arc.relation),
      ),
    ]),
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
