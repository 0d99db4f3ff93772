/** The tree widget. */

import { byId, fill, set } from "../dom.js";
import { drawTree } from "../tree/draw.js";
import { nodesOf } from "../tree/nodes.js";
import { enableDragging } from "./dragging.js";

// Below the least scale, a tree scrolls rather than become too small to read.
const SCALES = { least: 0.78, most: 1.35 };

/** @param {import("./state.js").EditorState} state */
export function mountCanvas(state) {
  const canvas = byId("canvas");
  let selected = 0;
  const draw = () => {
    const previewing = state.preview !== null;
    const faults = previewing || state.unsaved ? [] : state.sentence.problems;
    // What is merely missing shows without an alarm, as a question mark or a dashed outline.
    const nodes = nodesOf(state.shown, state.scheme, {
      selected: [state.selected],
      changed: previewing ? state.differences(state.shown) : [],
      faulty: faults.flatMap(({ word, code }) => (word && !code.startsWith("no-") ? word : [])),
    });
    const tree = drawTree(nodes, { top: true });
    const { width, height } = tree.viewBox.baseVal;
    const fit = Math.min((canvas.offsetWidth - 20) / width, (canvas.offsetHeight - 20) / height);
    const scale = Math.max(SCALES.least, Math.min(SCALES.most, fit));
    fill(canvas, set(tree, { width: width * scale, height: height * scale }));
    canvas.classList.toggle("previewing", previewing);
    if (selected !== state.selected) {
      tree.querySelector(".selected")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    }
    selected = state.selected;
  };
  state.watch(draw);
  new ResizeObserver(draw).observe(canvas, { box: "border-box" });
  canvas.querySelector(".top")?.scrollIntoView({ block: "nearest", inline: "center" });
  enableDragging(canvas, state);
}
