/** Small trees that are only looked at. */

import { set } from "../dom.js";
import { drawLevels } from "./levels.js";

/**
 * A tree of bare nodes, such as a rule of the grammar.
 * @param {TreeNode[]} nodes
 * @param {{scale?: number}} [options]
 */
export function drawTree(nodes, { scale = 1 } = {}) {
  const items = nodes.map((node, index) => ({ ...node, id: String(index + 1) }));
  return still(drawLevels({ items, tokens: [], rightToLeft: false }), scale);
}

/**
 * Make a drawing one picture, with no parts to choose from.
 * @param {SVGSVGElement} drawing
 * @param {number} scale
 */
export function still(drawing, scale) {
  for (const part of drawing.querySelectorAll("[role]")) {
    set(part, { role: null, "aria-description": null, "aria-selected": null });
  }
  const { width, height } = drawing.viewBox.baseVal;
  return set(drawing, { role: "img", width: width * scale, height: height * scale });
}
