/** Draws a phrase-structure tree, with its words on one line and heavier branches to heads. */

import { html, svg } from "../dom.js";
import { FORM_SIZE, label, measure } from "../tree/text.js";

const ROW = 40;
const GAP = 16;
const CATEGORY_SIZE = 13;

/**
 * @param {Constituent[]} phrases
 * @param {string} language
 */
export function phraseFigure(phrases, language) {
  const boxes = phrases.map((each) => ({
    ...each,
    own: Math.max(measure(each.category, CATEGORY_SIZE), measure(each.form, FORM_SIZE)) + GAP,
    below: 0, // the width of its daughters
    next: 0, // where the next of them starts
    height: 0,
    xs: /** @type {number[]} */ ([]),
    x: 0,
  }));
  const upwards = [...boxes].reverse();
  /** @param {(typeof boxes)[0]} box */
  const widthOf = ({ own, below }) => Math.max(own, below);
  for (const box of upwards) {
    if (box.mother === null) continue;
    const mother = boxes[box.mother];
    mother.below += widthOf(box);
    mother.height = Math.max(mother.height, box.height + 1);
  }
  for (const box of boxes) {
    const left = box.mother === null ? 0 : boxes[box.mother].next;
    if (box.mother !== null) boxes[box.mother].next += widthOf(box);
    box.next = left + (widthOf(box) - box.below) / 2;
    box.x = left + widthOf(box) / 2;
  }
  for (const box of upwards) {
    if (box.xs.length) box.x = (Math.min(...box.xs) + Math.max(...box.xs)) / 2;
    if (box.mother !== null) boxes[box.mother].xs.push(box.x);
  }

  const [top] = boxes;
  /** @param {(typeof boxes)[0]} box */
  const yOf = ({ height }) => 18 + (top.height - height) * ROW;
  const parts = boxes.flatMap((box) => {
    const { x, mother, category, form, is_head } = box;
    const above = mother === null ? null : boxes[mother];
    // It bends one row down, so that it crosses no sister's branch.
    const d =
      above && `M${above.x} ${yOf(above) + 6}L${x} ${yOf(above) + ROW - 14}V${yOf(box) - 14}`;
    return [
      above && svg("path", { class: is_head && "head", d }),
      label(form ? "tag" : "phrase", category, x, yOf(box), CATEGORY_SIZE),
      label("word", form, x, yOf(box) + 24, FORM_SIZE),
    ];
  });
  const size = { width: widthOf(top), height: top.height * ROW + 54 };
  const name = boxes.map(({ category, form }) => `${category} ${form}`).join(" ");
  const drawing = svg(
    "svg",
    { class: "phrases", role: "img", "aria-label": name, ...size },
    ...parts,
  );
  return html("div", { class: "figure", lang: language, tabindex: 0 }, drawing);
}
