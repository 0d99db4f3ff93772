/** Draws nodes as SVG. Each node is a group with its id in `data-id`; the top has id 0. */

import { svg } from "../dom.js";
import { centresOf, levelsOf } from "./layout.js";

const MARGIN = 14;
const PADDING = 9;
const FORM_SIZE = 17;
const LABEL_SIZE = 11.5;
const RELATION_HEIGHT = 17;
// Tall enough for a Thai vowel and tone mark above the letters, and a vowel below.
const FORM_HEIGHT = 30;
const TAG_HEIGHT = 14;
const ARC_HEIGHT = 27;
const TOP = { width: 46, height: 22 };

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);
const FAMILY = getComputedStyle(document.body).fontFamily;

/**
 * @param {TreeNode[]} nodes
 * @param {{top?: boolean, scale?: number}} [options] `top` adds the node that governs the root.
 */
export function drawTree(nodes, { top = false, scale = 1 } = {}) {
  const widths = nodes.map(widthOf);
  const levels = levelsOf(nodes.map((node) => node.head));
  const xs = centresOf(widths, levels).map((x) => x + MARGIN);
  const boxHeight = FORM_HEIGHT + (nodes.some((node) => node.tag) ? TAG_HEIGHT : 0);
  const nodeHeight = RELATION_HEIGHT + boxHeight;
  const firstY = top ? MARGIN + TOP.height + ARC_HEIGHT : 2;
  const ys = levels.map((level) => firstY + level * (nodeHeight + ARC_HEIGHT));
  const width = Math.max(0, ...xs.map((x, index) => x + widths[index] / 2)) + MARGIN;
  const height = Math.max(0, ...ys) + nodeHeight + MARGIN;
  const topX = xs[nodes.findIndex((node) => node.head === 0)] ?? width / 2;

  const arcs = nodes.map(({ head, complement }, index) => {
    if (head === null || head > nodes.length || (head === 0 && !top)) return null;
    const [x, y] = head ? [xs[head - 1], ys[head - 1] + nodeHeight] : [topX, MARGIN + TOP.height];
    const [endX, endY] = [xs[index], ys[index] + 1];
    // It drops away from the head at once, so that a long arc does not graze the head's neighbours.
    const leave = `${x + (endX - x) / 8} ${y + ARC_HEIGHT * 0.6}`;
    const d = `M${x} ${y}C${leave} ${endX} ${endY - ARC_HEIGHT * 0.75} ${endX} ${endY}`;
    return svg("path", { class: complement ? "arc" : "arc adjunct", d });
  });
  const groups = nodes.map((node, index) => {
    const kinds = [node.complement ? "complement" : "adjunct", ...node.marks];
    if (node.head === null) kinds.push("unattached");
    return svg(
      "g",
      {
        class: `node ${kinds.join(" ")}`,
        "data-id": index + 1,
        transform: `translate(${xs[index]} ${ys[index]})`,
      },
      label("relation", node.relation, LABEL_SIZE, RELATION_HEIGHT - 4.5),
      box(widths[index], boxHeight, RELATION_HEIGHT),
      label("form", node.form, FORM_SIZE, RELATION_HEIGHT + 22),
      label("tag", node.tag, LABEL_SIZE, nodeHeight - 5),
    );
  });
  return svg(
    "svg",
    {
      class: "tree",
      viewBox: `0 0 ${width} ${height}`,
      width: width * scale,
      height: height * scale,
      role: "img",
      "aria-label": `Tree of ${nodes.map((node) => node.form).join(" ")}`,
    },
    ...arcs,
    top && drawTop(topX),
    ...groups,
  );
}

/** @param {number} x */
function drawTop(x) {
  return svg(
    "g",
    { class: "node top", "data-id": 0, transform: `translate(${x} ${MARGIN})` },
    box(TOP.width, TOP.height, 0),
    label("", "root", LABEL_SIZE, 15),
  );
}

/** @type {(width: number, height: number, y: number) => SVGElement} */
const box = (width, height, y) =>
  svg("rect", { class: "box", x: -width / 2, y, width, height, rx: 8 });

/** @type {(kind: string, text: string, size: number, y: number) => SVGElement} */
const label = (kind, text, size, y) => svg("text", { class: kind, "font-size": size, y }, text);

/** @param {TreeNode} node */
function widthOf({ form, tag, relation }) {
  /** @type {(text: string, font: string) => number} */
  const measure = (text, font) => {
    ruler.font = `${font}px ${FAMILY}`;
    return ruler.measureText(text).width;
  };
  return Math.max(
    measure(form, `${FORM_SIZE}`) + 2 * PADDING,
    measure(tag, `${LABEL_SIZE}`) + 2 * PADDING,
    measure(relation, `bold ${LABEL_SIZE}`),
  );
}
