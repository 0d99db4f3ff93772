/** Zooms and pans a drawing inside an element that scrolls. */

import { patch } from "./patch.js";

// Left to itself a tree scrolls rather than become too small to read.
const NATURAL = { least: 0.82, most: 1.3 };
const ZOOMED = { least: 0.05, most: 3 };
// The share of the view that is kept clear around the selection.
const CLEARANCE = 0.14;
const WHEEL_ZOOM = 0.002;

/** @type {(value: number, range: {least: number, most: number}) => number} */
const clamp = (value, { least, most }) => Math.max(least, Math.min(most, value));

export class Viewport {
  #element;
  #scale = NATURAL.most;
  #zoomed = false;
  #room = { width: 0, height: 0 };

  /**
   * @param {HTMLElement} element
   * @param {() => void} onResize
   */
  constructor(element, onResize) {
    this.#element = element;
    const measure = () => {
      this.#room = { width: element.offsetWidth - 20, height: element.offsetHeight - 20 };
    };
    measure();
    new ResizeObserver(() => {
      measure();
      if (!this.#zoomed) this.reset();
      this.#resize();
      onResize();
    }).observe(element, { box: "border-box" });
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  get #drawing() {
    const child = this.#element.firstElementChild;
    return child instanceof SVGSVGElement ? child : null;
  }

  /** The scale that shows the whole drawing. */
  get #whole() {
    const size = this.#drawing?.viewBox.baseVal;
    return size ? Math.min(this.#room.width / size.width, this.#room.height / size.height) : 1;
  }

  reset() {
    this.#zoomed = false;
    this.#scale = NATURAL.most;
  }

  /** @param {Element} content */
  show(content) {
    const shown = this.#element.firstChild;
    if (shown) patch(shown, content);
    else this.#element.append(content);
    this.#resize();
  }

  /**
   * @param {number} factor
   * @param {{x: number, y: number}} [point] What stays still on the screen; else the middle.
   */
  zoom(factor, point) {
    const before = this.#drawing?.getBoundingClientRect();
    if (!this.#drawing || !before) return;
    const frame = this.#element.getBoundingClientRect();
    const { x, y } = point ?? { x: frame.x + frame.width / 2, y: frame.y + frame.height / 2 };
    this.#zoomed = true;
    this.#scale = clamp(this.#scale * factor, ZOOMED);
    this.#resize();
    const after = this.#drawing.getBoundingClientRect();
    const growth = after.width / before.width;
    this.#element.scrollBy(
      after.x + (x - before.x) * growth - x,
      after.y + (y - before.y) * growth - y,
    );
  }

  fit() {
    this.zoom(Math.min(NATURAL.most, this.#whole) / this.#scale);
  }

  /**
   * Scroll no further than it takes to show a part, and a little around it.
   * @param {Element} part
   */
  reveal(part) {
    const { x, y } = this.#element.getBoundingClientRect();
    const { left, right, top, bottom } = part.getBoundingClientRect();
    /** @type {(start: number, end: number, room: number) => number} */
    const shift = (start, end, room) => {
      const clearance = Math.min(CLEARANCE * room, Math.max(0, (room - (end - start)) / 2));
      return Math.min(start - clearance, Math.max(0, end + clearance - room));
    };
    const { clientWidth, clientHeight } = this.#element;
    this.#element.scrollBy(
      shift(left - x, right - x, clientWidth),
      shift(top - y, bottom - y, clientHeight),
    );
  }

  #resize() {
    if (!this.#drawing) return;
    // An edit may shrink the tree to fit, but never grows it back: it would jump at every key.
    if (!this.#zoomed) this.#scale = Math.min(this.#scale, clamp(this.#whole, NATURAL));
    const { width, height } = this.#drawing.viewBox.baseVal;
    this.#drawing.style.width = `${width * this.#scale}px`;
    this.#drawing.style.height = `${height * this.#scale}px`;
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    if (!this.#drawing) return;
    const { scrollHeight, clientHeight } = this.#element;
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * WHEEL_ZOOM), event);
    } else if (!event.deltaX && scrollHeight <= clientHeight) {
      // With nowhere to go downwards, a plain wheel runs along the sentence.
      event.preventDefault();
      this.#element.scrollBy(event.deltaY, 0);
    }
  }
}
