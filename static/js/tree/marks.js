/** The marks on a word. Each has a shape and a name, so that none rests on colour alone. */

import { svg } from "../dom.js";
import { t } from "../language.js";

/** @typedef {import("./nodes.js").Mark} Mark */

const LIKELY = 0.05;
const DISC = "M-6.5 0a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0";
/** A filled outline and a stroked glyph, both about the origin. */
const SHAPES = {
  pin: ["M-2-5h4v3.5l1.5 2.5h-7l1.5-2.5z", "M0 1v4"],
  doubtful: [DISC, "M-2-1.8a2 2 0 1 1 3 1.7q-1 .5-1 1.3M0 3.6v.1"],
  moved: ["M0-7.5L7.5 0 0 7.5-7.5 0z", "M-3 0h6M1-2l2 2-2 2"],
  differs: ["M-6-6h12v12h-12z", "M-3-1.5h6M-3 1.5h6M1.5-3.5l-3 7"],
  commented: [
    "M-5-6h10q2 0 2 2v6q0 2-2 2h-4l-4 3v-3h-2q-2 0-2-2v-6q0-2 2-2",
    "M-3.5-2.5h7M-3.5 .5h4",
  ],
  problem: ["M0-7.5L7.5 6h-15z", "M0-2.5v3.5M0 3.6v.1"],
  fold: [DISC, "M-3 0h6"],
  unfold: [DISC, "M-3 0h6M0-3v6"],
};
export const FLAGS = /** @type {const} */ ([
  "problem",
  "doubtful",
  "moved",
  "differs",
  "commented",
]);

/** @param {keyof typeof SHAPES} name */
export function icon(name, x = 0, y = 0, title = "") {
  const [outline, glyph] = SHAPES[name];
  return svg(
    "g",
    { class: `icon icon-${name}`, transform: `translate(${x} ${y})` },
    title && svg("title", {}, title),
    svg("path", { class: "outline", d: outline }),
    svg("path", { class: "glyph", d: glyph }),
  );
}

/**
 * The marks in words.
 * @param {Mark} [mark]
 */
export function namesOf({ pins = [], moved, differs, doubtful, commented, problem } = {}) {
  return [
    pins.includes("word") && t("word pinned"),
    pins.includes("tag") && t("tag pinned"),
    pins.includes("head") && t("head pinned"),
    pins.includes("relation") && t("relation pinned"),
    moved && t("changed by the parser"),
    differs && t("differs"),
    doubtful && t("doubtful"),
    commented && t("has comments"),
    problem,
  ].flatMap((name) => name || []);
}

/**
 * A head hint's classes and text.
 * @param {import("./nodes.js").Hint} hint
 */
export function badgeOf({ key, probability = 0 }) {
  return probability >= LIKELY
    ? { kind: "head-hint likely", text: `${key} · ${Math.round(100 * probability)}%` }
    : { kind: "head-hint", text: key };
}
