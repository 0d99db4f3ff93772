/** What the editor shows. Widgets change it through its methods, and redraw on "change". */

import { t } from "../language.js";
import { isFinished } from "../widgets.js";
import { counterparts, differences, same, spansOf } from "./difference.js";
import { carryPins, withPins } from "./pins.js";

/** @typedef {import("./work.js").Work} Work */
/** @typedef {import("./pins.js").Aspect} Aspect */
/** @typedef {Record<"tags" | "relations", [string, number][]> & {heads: [number, number][]}} Choices */

export class EditorState extends EventTarget {
  /** The selected word's id, or 0. */
  selected = 0;
  /** @type {number | null} The index of the candidate that is shown in place of the tree. */
  preview = null;
  /** @type {Candidate[]} */
  candidates = [];
  /** @type {{version: unknown, candidates: Candidate[]} | null} By the phrase-structure grammar. */
  ruled = null;
  /** @type {Choices[]} The parser's likeliest heads and labels, for each word. */
  choices = [];
  /** Whether the project has a constraint grammar, as far as is known. */
  hasGrammar = false;
  /** @type {{version: unknown, words: import("./remaining.js").Left[]} | null} */
  remaining = null;
  /** @type {Set<number>} The words that the last re-parse changed. */
  moved = new Set();
  /** @type {Set<number>} */
  commented = new Set();
  /** @type {Problem[] | null} Null until the server has checked this tree. */
  problems = null;
  /** @type {string | null} While a head is being chosen, the keys typed so far. */
  headKeys = null;
  /** Whether the last edit calls for a re-parse that has not come yet. */
  reparseDue = false;
  /** While the server splits or joins sentences, nothing else may change them. */
  locked = false;

  /**
   * @param {Project} project
   * @param {Work} work
   */
  constructor(project, work) {
    super();
    this.project = project;
    this.scheme = project.scheme;
    this.mayAnnotate = project.may.includes("annotate");
    this.work = work;
  }

  get editable() {
    return this.mayAnnotate && !this.obstacle && !this.locked && !this.work.theirs;
  }

  /** Why someone who may annotate cannot change this tree, if they cannot. */
  get obstacle() {
    if (!this.mayAnnotate) return "";
    if (this.project.frozen) return t("This project is frozen, so its trees can only be read.");
    return this.sentence.standing?.obstacle?.message ?? "";
  }

  get finished() {
    return isFinished(this.sentence.status);
  }

  /** Whether it is the project's own sentence, and not a private copy. */
  get shared() {
    return !this.sentence.standing?.original;
  }

  /** The parser has learnt the answers, so it is kept out of practice. */
  get practising() {
    return this.sentence.standing?.purpose === "practice";
  }

  get reviewable() {
    return this.project.may.includes("judge") && this.finished && this.shared && !this.obstacle;
  }

  get sentence() {
    return this.work.sentence;
  }

  get tree() {
    return this.work.version.tree;
  }

  get pins() {
    return this.work.version.pins;
  }

  get shown() {
    return this.preview === null ? this.tree : this.offers[this.preview].tree;
  }

  /** What the phrase-structure grammar offers, if that is known for these very choices. */
  get ruleCandidates() {
    return this.ruled?.version === this.work.version ? this.ruled.candidates : [];
  }

  /** The parser's candidates, and then those that only the rules give. */
  get offers() {
    const { candidates, scheme } = this;
    /** @param {Candidate} candidate */
    const isNew = ({ tree }) =>
      candidates.every((each) => differences(tree, each.tree, scheme).size);
    return [...candidates, ...this.ruleCandidates.filter(isNew)];
  }

  /** @returns {Word | undefined} */
  get word() {
    return this.tree.words[this.selected - 1];
  }

  /** What the grammar leaves to the selected word, if that is known for these very choices. */
  get left() {
    const { remaining } = this;
    return remaining?.version === this.work.version
      ? remaining.words[this.selected - 1]
      : undefined;
  }

  /** @param {() => void} draw Called now, and after each change. */
  watch(draw) {
    this.addEventListener("change", draw);
    draw();
  }

  /**
   * @param {() => unknown[]} read
   * @param {() => void} react Called now, and whenever one of the values read is another.
   */
  follow(read, react) {
    /** @type {unknown[] | undefined} */
    let seen;
    this.watch(() => {
      const values = read();
      if (values.every((value, index) => seen && value === seen[index])) return;
      seen = values;
      react();
    });
  }

  /**
   * As `follow`, for requests and storage, which must not hold up the drawing of an edit.
   * @param {() => unknown[]} read
   * @param {() => unknown} react
   */
  followLater(read, react) {
    let timer = 0;
    this.follow(read, () => {
      clearTimeout(timer);
      timer = setTimeout(react);
    });
  }

  /** @param {Partial<EditorState>} [changes] */
  update(changes) {
    Object.assign(this, changes);
    this.dispatchEvent(new Event("change"));
  }

  /** @param {number} id */
  select(id) {
    this.update({ selected: id, preview: null, headKeys: null });
  }

  /**
   * @param {Work} work
   * @param {Candidate[]} stored The candidates made in advance, which know of no edit.
   */
  open(work, stored) {
    const candidates = work.sentence.revision || work.unsaved ? [] : stored;
    this.work = work;
    this.#forget();
    this.update({ candidates, selected: 0, commented: new Set(), reparseDue: false });
  }

  /**
   * @param {Tree} tree
   * @param {{pin?: Iterable<[number, Aspect[]]>, select?: number, reparse?: boolean}} [options]
   *   An edit that pins something is parsed around, unless `reparse` says otherwise.
   */
  edit(tree, { pin, select, reparse = Boolean(pin) || this.reparseDue } = {}) {
    if (!this.editable) return;
    const pins = withPins(carryPins(this.work.version, tree, this.scheme), pin ?? []);
    const idle = same({ tree, pins }, this.work.version);
    this.change(() => this.work.advance({ tree, pins }), {
      reparseDue: idle ? this.reparseDue : reparse,
      ...(select !== undefined && { selected: select }),
    });
  }

  /**
   * Make an edit that changes words, and pin those that it made.
   * @param {Tree} tree
   * @param {number} [select]
   */
  editWords(tree, select) {
    const changed = [...differences(tree, this.tree, this.scheme)];
    this.edit(tree, { pin: changed.filter(([, aspects]) => aspects.includes("word")), select });
  }

  /** @param {import("./pins.js").Pins} pins */
  setPins(pins) {
    if (!this.editable) return;
    this.change(() => this.work.advance({ tree: this.tree, pins }), { reparseDue: true });
  }

  /**
   * Let `act` give the work another version. The selection stays on its characters.
   * @param {() => void} act
   * @param {Partial<EditorState>} [changes]
   */
  change(act, changes) {
    const { tree: before, selected } = this;
    act();
    if (this.tree !== before) {
      this.#forget();
      const { start } = spansOf(before)[selected - 1] ?? { start: -1 };
      const covering = spansOf(this.tree).findLastIndex((span) => span.start <= start) + 1;
      this.selected = counterparts(before, this.tree)[selected] ?? covering;
    }
    this.update({ preview: null, headKeys: null, reparseDue: false, ...changes });
  }

  /** Drop all that was said of the former tree. */
  #forget() {
    Object.assign(this, { candidates: [], choices: [], moved: new Set() });
    Object.assign(this, { problems: null, preview: null, headKeys: null });
  }
}
