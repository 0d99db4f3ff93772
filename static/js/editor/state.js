/** What the editor is working on. Widgets change it through its methods, and redraw on "change". */

import { changedWords } from "./difference.js";
import { headRefusal, setHead } from "./edits.js";

export class EditorState extends EventTarget {
  /** @type {Tree[]} */
  #past = [];
  /** @type {Tree[]} */
  #future = [];
  /** The selected word's id, or 0. */
  selected = 0;
  /** @type {number | null} The index of the candidate that is shown in place of the tree. */
  preview = null;

  /**
   * @param {Project} project
   * @param {OpenSentence} sentence As the server last described it.
   * @param {Candidate[]} candidates
   */
  constructor(project, sentence, candidates) {
    super();
    this.scheme = project.scheme;
    this.editable = project.may.includes("annotate");
    this.sentence = sentence;
    this.candidates = candidates;
    this.tree = sentence.tree;
    /** The tree that `sentence` describes. */
    this.savedTree = sentence.tree;
  }

  get shown() {
    return this.preview === null ? this.tree : this.candidates[this.preview].tree;
  }

  get unsaved() {
    return this.tree !== this.savedTree;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** @param {() => void} draw Called now, and after each change. */
  watch(draw) {
    this.addEventListener("change", draw);
    draw();
  }

  /** @param {Tree} tree */
  differences(tree) {
    return changedWords(tree, this.tree, this.scheme);
  }

  /** @param {number} id */
  select(id) {
    this.selected = id;
    this.#changed();
  }

  /** @param {number | null} index */
  show(index) {
    this.preview = index;
    this.selected = 0;
    this.#changed();
  }

  /** @param {Tree} tree Made from `shown`, so that editing a candidate takes it. */
  edit(tree) {
    if (!this.editable) return;
    if (JSON.stringify(tree) !== JSON.stringify(this.tree)) {
      this.#past.push(this.tree);
      this.#future = [];
      this.tree = tree;
    }
    this.preview = null;
    this.#changed();
  }

  /**
   * @param {number} id
   * @param {number | null} head
   * @returns {string | null} Why not, if it was refused.
   */
  attach(id, head) {
    const refusal = head ? headRefusal(this.shown, id, head) : null;
    if (!refusal) this.edit(setHead(this.shown, this.scheme, id, head));
    return refusal;
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  /**
   * @param {OpenSentence} sentence
   * @param {Tree} tree The one that the server now has. Later edits stay as they are.
   */
  acknowledge(sentence, tree) {
    this.sentence = sentence;
    this.savedTree = tree;
    this.#changed();
  }

  /**
   * @param {Tree[]} from
   * @param {Tree[]} to
   */
  #travel(from, to) {
    const tree = from.pop();
    if (!tree) return;
    to.push(this.tree);
    this.tree = tree;
    this.preview = null;
    this.#changed();
  }

  #changed() {
    if (this.selected > this.shown.words.length) this.selected = 0;
    this.dispatchEvent(new Event("change"));
  }
}
