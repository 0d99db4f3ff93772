/** Text in a drawing, measured before it is drawn so that labels can be kept apart. */

import { svg } from "../dom.js";

export const FORM_SIZE = 17;
export const LABEL_SIZE = 11.5;
const MOST_REMEMBERED = 5000;

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);
ruler.textRendering = "geometricPrecision";
const FAMILY = getComputedStyle(document.body).fontFamily;
/** @type {Map<string, number>} */
const widths = new Map();

/** @param {string} text */
export function measure(text, size = LABEL_SIZE, weight = 400) {
  const key = `${size} ${weight} ${text}`;
  let width = widths.get(key);
  if (width === undefined) {
    if (widths.size > MOST_REMEMBERED) widths.clear();
    ruler.font = `${weight} ${size}px ${FAMILY}`;
    width = ruler.measureText(text).width;
    widths.set(key, width);
  }
  return width;
}

/**
 * Text centred on `x`, with its baseline at `y`.
 * @param {string} kind
 * @param {string} text
 * @param {number} x
 * @param {number} y
 */
export function label(kind, text, x, y, size = LABEL_SIZE) {
  return text ? svg("text", { class: kind, "font-size": size, x, y }, text) : null;
}

/**
 * Break text into lines between its words, which Thai does not mark with spaces.
 * @param {string} text
 * @param {number} width
 */
export function wrap(text, width) {
  const lines = [""];
  for (const { segment, isWordLike } of new Intl.Segmenter([], { granularity: "word" }).segment(
    text,
  )) {
    const line = lines[lines.length - 1];
    if (isWordLike && line && measure(line + segment) > width) lines.push(segment);
    else lines[lines.length - 1] += segment;
  }
  return lines.map((line) => line.trim());
}
