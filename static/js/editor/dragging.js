/** A click selects a word; dragging it onto another makes that one its head. */

import { set, svg } from "../dom.js";
import { toast } from "../toast.js";

const DRAG_PIXELS = 5;
const EDGE_PIXELS = 36;
const SCROLL_PIXELS = 10;

/**
 * @param {HTMLElement} canvas
 * @param {import("./state.js").EditorState} state
 */
export function enableDragging(canvas, state) {
  canvas.addEventListener("pointerdown", (down) => {
    if (down.button !== 0) return;
    // Let a field that is being typed in apply to the word that it was typed for.
    canvas.focus({ preventScroll: true });
    const id = idAt(down);
    if (id) follow(canvas, state, id, down);
    else if (down.target !== canvas) state.select(0);
  });
}

/**
 * @param {HTMLElement} canvas
 * @param {import("./state.js").EditorState} state
 * @param {number} id
 * @param {PointerEvent} down
 */
function follow(canvas, state, id, down) {
  const ended = new AbortController();
  const { signal } = ended;
  const tether = svg("line", { class: "tether" });
  let pointer = down;
  let dragging = false;

  const frame = () => {
    if (signal.aborted) return;
    if (dragging) {
      scrollAtEdge(canvas, pointer);
      showDrag(canvas, tether, id, pointer);
    }
    requestAnimationFrame(frame);
  };
  /** @param {PointerEvent} event */
  const move = (event) => {
    pointer = event;
    dragging ||= state.editable && Math.hypot(event.x - down.x, event.y - down.y) > DRAG_PIXELS;
  };
  /** @param {PointerEvent} event */
  const end = (event) => {
    ended.abort();
    const head = dragging && event.type === "pointerup" ? idAt(event) : null;
    state.select(id);
    const refusal = head !== null && head !== id && state.attach(id, head);
    if (refusal) toast(refusal);
  };
  canvas.setPointerCapture(down.pointerId);
  canvas.addEventListener("pointermove", move, { signal });
  canvas.addEventListener("pointerup", end, { signal });
  canvas.addEventListener("pointercancel", end, { signal });
  frame();
}

/**
 * The tree is looked up afresh, since a save may redraw it in mid-drag.
 * @param {HTMLElement} canvas
 * @param {SVGLineElement} tether
 * @param {number} id
 * @param {PointerEvent} pointer
 */
function showDrag(canvas, tether, id, pointer) {
  const tree = canvas.querySelector("svg");
  const source = canvas.querySelector(`[data-id="${id}"] .box`)?.getBoundingClientRect();
  const toTree = tree?.getScreenCTM()?.inverse();
  if (!tree || !source) return;
  const from = new DOMPoint(source.x + source.width / 2, source.y).matrixTransform(toTree);
  const to = new DOMPoint(pointer.x, pointer.y).matrixTransform(toTree);
  tree.append(set(tether, { x1: from.x, y1: from.y, x2: to.x, y2: to.y }));
  const target = idAt(pointer);
  tree.querySelector(".target")?.classList.remove("target");
  if (target !== id) tree.querySelector(`[data-id="${target}"]`)?.classList.add("target");
}

/**
 * @param {HTMLElement} canvas
 * @param {PointerEvent} pointer
 */
function scrollAtEdge(canvas, { x, y }) {
  const { left, right, top, bottom } = canvas.getBoundingClientRect();
  /** @type {(at: number, start: number, end: number) => number} */
  const step = (at, start, end) =>
    SCROLL_PIXELS * (Number(at > end - EDGE_PIXELS) - Number(at < start + EDGE_PIXELS));
  canvas.scrollBy(step(x, left, right), step(y, top, bottom));
}

/** @param {PointerEvent} event */
function idAt({ x, y }) {
  const node = document.elementFromPoint(x, y)?.closest(".node");
  return node ? Number(node.getAttribute("data-id")) : null;
}
