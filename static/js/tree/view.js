/** A sentence to work on, as a tree, as arcs or as a table. Its owner handles the keyboard. */

import { set } from "../dom.js";
import { drawArcs } from "./arcs.js";
import { enableDragging, idOf, partAt } from "./dragging.js";
import { fold, idsAbove } from "./folding.js";
import { drawLevels } from "./levels.js";
import { figureOf } from "./nodes.js";
import { drawTable } from "./table.js";
import { Viewport } from "./viewport.js";

/** @typedef {"tree" | "arcs" | "table"} Mode */
/** @typedef {import("./nodes.js").Mark} Mark */
/** @typedef {import("./nodes.js").Hint} Hint */
/**
 * @typedef {object} Scene
 * @property {Tree} tree
 * @property {number | null} [selected]
 * @property {Map<number, Mark>} [marks]
 * @property {Map<number, Hint>} [hints] The words on offer as the selected one's head; 0 is the root.
 */
/**
 * @typedef {object} Options
 * @property {Scheme} scheme
 * @property {(id: number) => void} [onSelect] 0 for a click on no word.
 * @property {(id: number, head: number) => void} [onAttach] A drop, or a click on a hint.
 * @property {(id: number, part: "tag" | "relation" | "form") => void} [onActivate] A double click.
 * @property {(extra: {kind: "token" | "empty", index: number}) => void} [onSelectExtra]
 */

export class TreeView {
  #element;
  #options;
  #viewport;
  /** @type {Mode} */
  #mode = "tree";
  /** @type {Scene | null} */
  #scene = null;
  /** @type {Set<number>} */
  #folds = new Set();

  /**
   * @param {HTMLElement} element Focusable, with a name and the role `group` or `application`.
   * @param {Options} options
   */
  constructor(element, options) {
    this.#element = element;
    this.#options = options;
    element.classList.add("tree-view");
    this.#viewport = new Viewport(element, () => this.#reveal(".node.selected"));
    enableDragging(element, { click: (part) => this.#click(part), drop: options.onAttach });
    element.addEventListener("dblclick", (event) => this.#activate(partAt(event)));
  }

  get mode() {
    return this.#mode;
  }

  set mode(mode) {
    if (mode === this.#mode) return;
    this.#mode = mode;
    this.#viewport.reset();
    this.#render();
    this.#start();
  }

  /** @param {Scene} scene */
  draw(scene) {
    const before = this.#scene;
    this.#scene = scene;
    // Folds are kept by id, and ids mean other words once the segmentation changes.
    if (before?.tree.words.length !== scene.tree.words.length) this.#folds.clear();
    this.#render();
    if (!before) this.#start();
    else if (before.selected !== scene.selected || before.tree !== scene.tree) {
      this.#reveal(".node.selected");
    }
  }

  /** Forget the folds, zoom and position, before drawing another sentence. */
  reset() {
    this.#scene = null;
    this.#viewport.reset();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.#viewport.zoom(factor);
    this.#reveal(".node.selected");
  }

  fit() {
    this.#viewport.fit();
  }

  /**
   * Look further right and down, by pixels.
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.#element.scrollBy(dx, dy);
  }

  /** @param {number} id */
  toggleFold(id) {
    if (!this.#scene) return;
    if (!this.#folds.delete(id)) {
      const { items } = figureOf(this.#scene.tree, this.#options.scheme);
      if (idsAbove(items, this.#scene.selected ?? 0).includes(id)) {
        this.#scene = { ...this.#scene, selected: id };
        this.#options.onSelect?.(id);
      }
      this.#folds.add(id);
    }
    this.#render();
    this.#reveal(`[data-id="${id}"]`);
  }

  #render() {
    if (!this.#scene) return;
    const { tree, marks, hints } = this.#scene;
    const selected = this.#scene.selected ?? 0;
    const figure = figureOf(tree, this.#options.scheme, { selected: [selected] });
    figure.top = { hint: hints?.get(0) };
    for (const item of figure.items) {
      item.mark = marks?.get(Number(item.id));
      item.hint = hints?.get(Number(item.id));
    }
    for (const id of idsAbove(figure.items, selected)) this.#folds.delete(id);
    const draw = this.#mode === "arcs" ? drawArcs : drawLevels;
    const content =
      this.#mode === "table"
        ? drawTable(figure, tree)
        : draw({ ...figure, items: fold(figure.items, this.#folds) });
    const node = content.querySelector(".node.selected");
    if (node) node.id = `${this.#element.id}-word-${selected}`;
    this.#viewport.show(content);
    set(this.#element, { "aria-activedescendant": node?.id });
  }

  /** Show the selection, or else where the sentence begins. */
  #start() {
    this.#element.scrollTo(0, 0);
    this.#reveal('[data-id="1"]');
    if (this.#mode === "tree") this.#element.scrollTop = 0;
    this.#reveal(".node.selected");
  }

  /** @param {string} selector */
  #reveal(selector) {
    const node = this.#element.querySelector(selector);
    if (node) this.#viewport.reveal(node);
  }

  /** @param {Element} part */
  #click(part) {
    const { onSelect, onAttach, onSelectExtra } = this.#options;
    const id = idOf(part) ?? 0;
    const selected = this.#scene?.selected;
    const kind = /** @type {const} */ (["token", "empty"]).find((kind) =>
      part.closest(`[data-${kind}]`),
    );
    if (kind) {
      const index = Number(part.closest(`[data-${kind}]`)?.getAttribute(`data-${kind}`));
      onSelectExtra?.({ kind, index });
    } else if (part.closest(".icon-fold, .icon-unfold")) this.toggleFold(id);
    else if (selected && part.closest(".head-hint")) onAttach?.(selected, id);
    else onSelect?.(id);
  }

  /** @param {Element | null} part */
  #activate(part) {
    const id = idOf(part);
    if (!id || part?.closest(".icon, .head-hint")) return;
    const onRelation = part?.closest(".relation, [data-arc]");
    this.#options.onActivate?.(
      id,
      onRelation ? "relation" : part?.closest(".tag") ? "tag" : "form",
    );
  }
}
