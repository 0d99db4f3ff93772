/**
 * What the tree and arc views share. A word is a group with its id in `data-id` (the top has 0);
 * a multiword token has its index in `data-token`, and an empty node in `data-empty`.
 */

import { svg } from "../dom.js";
import { t } from "../language.js";
import { badgeOf, FLAGS, icon, namesOf } from "./marks.js";
import { FORM_SIZE, LABEL_SIZE, label, measure, wrap } from "./text.js";

/** @typedef {import("./nodes.js").Item} Item */
/** @typedef {import("./nodes.js").Figure} Figure */
/** @typedef {{kind: string, text: string}} Note A line under a word. */
/** @typedef {{item: Item, notes: Note[], box: number, width: number, height: number}} Shape */

export const MARGIN = 18;
export const TOP_HEIGHT = 22;
export const TOKEN_HEIGHT = 40;
const PADDING = 11;
const LEAST_WIDTH = 42;
// Tall enough for a Thai vowel and tone mark above the letters, and a vowel below.
const FORM_HEIGHT = 34;
const TAG_HEIGHT = 15;
const NOTE = { width: 150, line: 18, gap: 13 };
const TOKEN_SIZE = 14;
// A hint may reach into the gap between words, so that showing hints seldom moves them.
const HINT_OVERHANG = 6;

/** @param {Item} item */
export const boxHeightOf = ({ tag }) => FORM_HEIGHT + (tag ? TAG_HEIGHT : 0);
/** With room for a pin on either side. @param {string} relation */
export const relationWidthOf = (relation) => measure(relation, LABEL_SIZE, 700) + 16;
export const topWidth = () => measure(t("root")) + 2 * PADDING;

/**
 * The room that an item takes: its box, and the notes under it.
 * @param {Item} item
 * @param {Note[]} [extra]
 * @returns {Shape}
 */
export function shapeOf(item, extra = []) {
  const { form, tag, folded, mark, hint } = item;
  const problem = mark?.problem ? wrap(mark.problem, NOTE.width) : [];
  const notes = [
    ...(folded ? [{ kind: "folded-count", text: `+${folded}` }] : []),
    ...extra,
    ...problem.map((text) => ({ kind: "problem-text", text })),
  ];
  const box = Math.max(
    LEAST_WIDTH,
    Math.max(measure(form, FORM_SIZE), measure(tag) + 4) + 2 * PADDING,
  );
  const hinted = hint ? measure(badgeOf(hint).text, LABEL_SIZE, 700) - HINT_OVERHANG : 0;
  const width = Math.max(box, hinted, ...notes.map(({ text }) => measure(text) + 4));
  const height = boxHeightOf(item) + (notes.length && NOTE.gap + notes.length * NOTE.line);
  return { item, notes, box, width, height };
}

/**
 * @param {Shape} shape
 * @param {number} x The centre of its box.
 * @param {number} y The top of its box.
 * @param {(SVGElement | null)[]} more Drawn as part of it, relative to that point.
 */
export function drawNode({ item, notes, box: width }, x, y, ...more) {
  const { mark = {}, hint, folded, empty } = item;
  const height = boxHeightOf(item);
  const edge = width / 2;
  const flags = FLAGS.filter((flag) => mark[flag]);
  const kinds = ["node", kindOf(item), ...item.marks, ...flags.map((flag) => `is-${flag}`)];
  if (empty !== undefined) kinds.push("empty-node");
  else if (item.head === null) kinds.push("unattached");

  const flagStep = Math.min(14, width / flags.length);
  return svg(
    "g",
    {
      class: kinds.join(" "),
      [empty === undefined ? "data-id" : "data-empty"]: empty ?? item.id,
      transform: `translate(${x} ${y})`,
      ...option(descriptionOf(item), item.marks.includes("selected")),
    },

    !!folded && rectangle("pile", 4, 4, width, height),
    item.marks.includes("selected") && rectangle("halo", 0, -3, width + 6, height + 6, 11),
    rectangle("box", 0, 0, width, height),
    label("form", item.form, 0, 24, FORM_SIZE),
    label("tag", item.tag, 0, height - 6),
    ...notes.map(({ kind, text }, line) =>
      label(kind, text, 0, height + NOTE.gap + (line + 0.8) * NOTE.line),
    ),
    ...more,
    mark.pins?.includes("word") && icon("pin", 6 - edge, 8),
    mark.pins?.includes("tag") && icon("pin", -measure(item.tag) / 2 - 6, height - 10),
    ...flags.map((flag, place) =>
      icon(flag, edge - 1 - place * flagStep, 2, namesOf({ [flag]: mark[flag] })[0]),
    ),
    folded !== undefined && icon(folded ? "unfold" : "fold", edge, height - 10),
    hint && drawHint(hint, height - 1),
  );
}

/** @param {Item} item */
export const kindOf = ({ complement }) => (complement ? "complement" : "adjunct");

/**
 * The label of an item's arc, with its pin.
 * @param {Item} item
 * @param {number} x
 * @param {number} y
 */
export function drawRelation({ relation, mark }, x, y) {
  const pinned = mark?.pins?.includes("relation");
  return [
    label("relation", relation, x, y),
    pinned ? icon("pin", x - relationWidthOf(relation) / 2 + 3, y - 4) : null,
  ];
}

/**
 * The stud that fixes the arc of a word whose head is pinned.
 * @type {(item: Item, x: number, y: number) => SVGElement | null}
 */
export const drawStud = ({ mark }, x, y) =>
  mark?.pins?.includes("head") ? rectangle("stud", x, y - 3.5, 7, 7, 3.5) : null;

/** @type {(top: NonNullable<Figure["top"]>, x: number, y: number) => SVGElement} */
export const drawTop = ({ hint }, x, y) =>
  svg(
    "g",
    { class: "node top", "data-id": 0, transform: `translate(${x} ${y})`, ...option(null) },
    rectangle("box", 0, 0, topWidth(), TOP_HEIGHT, TOP_HEIGHT / 2),
    label("root", t("root"), 0, 15),
    hint && drawHint(hint, -16),
  );

/** @type {(hint: import("./nodes.js").Hint, y: number) => SVGElement} */
function drawHint(hint, y) {
  const { kind, text } = badgeOf(hint);
  return svg(
    "g",
    { class: kind },
    rectangle("", 0, y, Math.max(17, measure(text, LABEL_SIZE, 700) + 8), 16, 4),
    label("", text, 0, y + 12),
  );
}

/**
 * The multiword tokens that have a word in sight, with the places of those words.
 * @param {Figure} figure
 */
export function tokensOf({ items, tokens }) {
  return tokens.flatMap((token) => {
    const places = items.flatMap(({ id, empty }, place) =>
      empty === undefined && token.first <= Number(id) && Number(id) <= token.last ? place : [],
    );
    return places.length ? { ...token, places, width: measure(token.form, TOKEN_SIZE) + 8 } : [];
  });
}

/**
 * A bracket from `from` to `to`, with the token's written form under it.
 * @param {import("./nodes.js").Token & {width: number}} token
 * @param {number} from
 * @param {number} to
 * @param {number} y
 */
export function drawToken({ form, index, width }, from, to, y) {
  const x = (from + to) / 2;
  return svg(
    "g",
    { class: "token", "data-token": index, ...option(t("multiword token")) },
    rectangle("backing", x, y + 8, width, 24, 6),
    svg("path", { class: "bracket", d: `M${from} ${y}v6H${to}v-6` }),
    label("token-form", form, x, y + 25, TOKEN_SIZE),
  );
}

/**
 * @param {string} kind
 * @param {number} x Its centre.
 * @param {number} y Its top.
 * @param {number} width
 * @param {number} height
 */
export function rectangle(kind, x, y, width, height, rx = 8) {
  return svg("rect", { class: kind, x: x - width / 2, y, width, height, rx });
}

/**
 * The whole drawing. Its lines go underneath, and say nothing that the nodes do not.
 * @param {Figure} figure
 * @param {{width: number, height: number}} size
 * @param {import("../dom.js").Child[]} lines
 * @param {import("../dom.js").Child[]} nodes
 */
export function drawSheet({ items }, { width, height }, lines, nodes) {
  const text = items.map(({ form }) => form).join(" ");
  return svg(
    "svg",
    {
      class: "tree",
      viewBox: `0 0 ${width} ${height}`,
      width,
      height,
      role: "listbox",
      "aria-label": t("Tree of {text}", { text }),
    },
    svg("g", { "aria-hidden": "true" }, ...lines),
    ...nodes,
  );
}

/**
 * An option is named by the text that it shows.
 * @param {string | null} description
 */
function option(description, selected = false) {
  return { role: "option", "aria-description": description, "aria-selected": String(selected) };
}

/** @param {Item} item */
function descriptionOf({ id, relation, head, complement, empty, enhanced = [], folded, mark }) {
  const arcs = head === null ? enhanced : [{ head, relation }, ...enhanced];
  return [
    t("word {id}", { id }),
    empty !== undefined && t("empty node"),
    head !== null && (complement ? t("complement") : t("adjunct")),
    ...(arcs.length ? arcs.map((arc) => t("{relation} of word {head}", arc)) : [t("no head")]),
    folded && t("{count} words folded", { count: folded }),
    ...namesOf(mark),
  ]
    .filter(Boolean)
    .join(", ");
}
