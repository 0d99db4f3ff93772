/** The work on one sentence: its versions, and how far the server has them. */

import { same } from "./difference.js";

/** @typedef {{tree: Tree, pins: import("./pins.js").Pins}} Version */
/** @typedef {Version | {regroup: unknown}} Step A split or join of sentences is undone by the server. */

export class Work {
  /** @type {Step[]} */
  past = [];
  /** @type {Step[]} */
  future = [];
  /** @type {boolean | undefined} Whether to mark it done, or reopen it, with the next save. */
  done;
  /** @type {Tree[]} Trees of ours that the server may have, though it has not said so. */
  unconfirmed = [];
  /** @type {OpenSentence | null} What someone else saved meanwhile. */
  theirs = null;
  /** @type {{code: string, message: string} | null} Why the last save failed. */
  failure = null;
  /** @type {number | null} The sentence that someone has joined this one to. */
  joinedTo = null;
  /** Imported or once finished: the parser alters it only when asked. */
  guarded = false;

  /** @param {OpenSentence} sentence */
  constructor(sentence) {
    this.sentence = sentence;
    this.version = versionOf(sentence);
    this.saved = this.version;
    this.acknowledge(sentence, this.version);
  }

  get unsaved() {
    return this.done !== undefined || !same(this.version, this.saved);
  }

  /** @param {Version} version */
  advance(version) {
    if (same(version, this.version)) return;
    this.past.push(this.version);
    this.future = [];
    this.version = version;
    this.done = undefined;
  }

  /**
   * One step back or on, unless it is the server's to take.
   * @param {"undo" | "redo"} way
   */
  travel(way) {
    const [from, to] = this.stacks(way);
    const step = from.at(-1);
    if (!step || "regroup" in step) return;
    from.pop();
    to.push(this.version);
    this.version = step;
    this.done = undefined;
  }

  /** @param {"undo" | "redo"} way */
  stacks(way) {
    return way === "undo" ? [this.past, this.future] : [this.future, this.past];
  }

  /**
   * @param {OpenSentence} sentence
   * @param {Version} version The one that the server now has. Later edits stay as they are.
   */
  acknowledge(sentence, version) {
    this.sentence = sentence;
    this.saved = version;
    this.guarded ||= sentence.imported || sentence.was_finished;
  }

  /**
   * Go on from what the server has.
   * @param {OpenSentence} sentence
   */
  adopt(sentence) {
    this.version = versionOf(sentence);
    this.acknowledge(sentence, this.version);
  }
}

/** @type {(sentence: OpenSentence) => Version} */
export const versionOf = ({ tree, pins }) => ({ tree, pins });
