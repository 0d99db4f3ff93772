/** Tells a click from a drag. A word is dragged onto its head, and the background to pan. */

import { set, svg } from "../dom.js";

const DRAG_PIXELS = 5;
const EDGE_PIXELS = 36;
const SCROLL_PIXELS = 10;

/**
 * @typedef {object} Gestures
 * @property {(part: Element) => void} click
 * @property {(id: number, head: number) => void} [drop] Without it, words cannot be dragged.
 */

/**
 * @param {HTMLElement} element
 * @param {Gestures} gestures
 */
export function enableDragging(element, gestures) {
  element.addEventListener("pointerdown", (down) => {
    const onScrollbar =
      down.target === element &&
      (down.offsetX >= element.clientWidth || down.offsetY >= element.clientHeight);
    if (down.button !== 0 || onScrollbar) return;
    // Let a field that is being typed in apply to the word that it was typed for.
    element.focus({ preventScroll: true });
    follow(element, gestures, down);
  });
}

/**
 * The id of the word that a part of a view belongs to.
 * @param {Element | null} part
 */
export function idOf(part) {
  const owner = part?.closest("[data-id], [data-arc]");
  return owner ? Number(owner.getAttribute("data-id") ?? owner.getAttribute("data-arc")) : null;
}

/**
 * Parts are found by position, since the view may be redrawn in the middle of a gesture.
 * @param {MouseEvent} event
 */
export const partAt = ({ x, y }) => document.elementFromPoint(x, y);

/**
 * @param {HTMLElement} element
 * @param {Gestures} gestures
 * @param {PointerEvent} down
 */
function follow(element, { click, drop }, down) {
  const ended = new AbortController();
  const { signal } = ended;
  const pressed = /** @type {Element} */ (down.target);
  const id = drop ? idOf(pressed) : null;
  const tether = svg("line", { class: "tether" });
  let pointer = down;
  let dragging = false;

  const frame = () => {
    if (signal.aborted || !id) return;
    if (dragging) {
      scrollAtEdge(element, pointer);
      showDrag(element, tether, id, pointer);
    }
    requestAnimationFrame(frame);
  };
  /** @param {PointerEvent} event */
  const move = (event) => {
    dragging ||= Math.hypot(event.x - down.x, event.y - down.y) > DRAG_PIXELS;
    if (!dragging) return;
    element.classList.add("dragging");
    if (!id) element.scrollBy(pointer.x - event.x, pointer.y - event.y);
    pointer = event;
  };
  const stop = () => {
    ended.abort();
    tether.remove();
    element.classList.remove("dragging");
    element.querySelector(".target")?.classList.remove("target");
  };
  /** @param {PointerEvent} event */
  const release = (event) => {
    stop();
    const head = headAt(element, event);
    if (!dragging || (id && head === id)) click(pressed);
    else if (id && head !== null) drop?.(id, head);
  };
  element.setPointerCapture(down.pointerId);
  element.addEventListener("pointermove", move, { signal });
  element.addEventListener("pointerup", release, { signal });
  element.addEventListener("pointercancel", stop, { signal });
  element.addEventListener("keydown", ({ key }) => key === "Escape" && stop(), { signal });
  frame();
}

/**
 * @param {HTMLElement} element
 * @param {PointerEvent} pointer
 */
function headAt(element, pointer) {
  const node = partAt(pointer)?.closest(".node") ?? null;
  return element.contains(node) ? idOf(node) : null;
}

/**
 * @param {HTMLElement} element
 * @param {SVGLineElement} tether
 * @param {number} id
 * @param {PointerEvent} pointer
 */
function showDrag(element, tether, id, pointer) {
  const target = headAt(element, pointer);
  element.querySelector(".target")?.classList.remove("target");
  if (target !== id) element.querySelector(`[data-id="${target}"]`)?.classList.add("target");
  const tree = element.firstElementChild;
  const source = element.querySelector(`[data-id="${id}"] .box`)?.getBoundingClientRect();
  if (!(tree instanceof SVGSVGElement) || !source) return;
  const toTree = tree.getScreenCTM()?.inverse();
  const from = new DOMPoint(source.x + source.width / 2, source.y).matrixTransform(toTree);
  const to = new DOMPoint(pointer.x, pointer.y).matrixTransform(toTree);
  tree.append(set(tether, { x1: from.x, y1: from.y, x2: to.x, y2: to.y }));
}

/**
 * @param {HTMLElement} element
 * @param {PointerEvent} pointer
 */
function scrollAtEdge(element, { x, y }) {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  /** @type {(at: number, start: number, end: number) => number} */
  const step = (at, start, end) =>
    SCROLL_PIXELS * (Number(at > end - EDGE_PIXELS) - Number(at < start + EDGE_PIXELS));
  element.scrollBy(step(x, left, right), step(y, top, bottom));
}
