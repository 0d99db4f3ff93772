/** Saves the work on every sentence of this visit as revisions, one request at a time. */

import { ApiError, get, send } from "../api.js";
import { toast } from "../toast.js";
import { isFinished } from "../widgets.js";
import { same } from "./difference.js";
import { versionOf } from "./work.js";

/** @typedef {import("./work.js").Work} Work */

const PAUSE_MS = 700;
const RETRY_MS = 3000;
/** The failures that may end by themselves. */
export const PASSING = ["offline", "server_error", "not_authenticated", "disk_full"];

export class Saver {
  #state;
  #drafts;
  #queue = Promise.resolve();
  #timer = 0;

  /**
   * @param {import("./state.js").EditorState} state
   * @param {Map<number, Work>} works By sentence id.
   * @param {import("./drafts.js").Drafts} drafts
   */
  constructor(state, works, drafts) {
    this.#state = state;
    this.#drafts = drafts;
    this.works = works;
    state.follow(
      () => [state.work.version],
      () => {
        const { work } = state;
        if (work.unsaved) work.unconfirmed.push(work.version.tree);
        setTimeout(() => drafts.keep(work)); // once the edit is drawn
        this.#saveIn(PAUSE_MS);
      },
    );
    addEventListener("online", () => this.save());
    document.addEventListener("visibilitychange", () => this.save());
    document.addEventListener("click", (event) => this.#saveBeforeLeaving(event));
    addEventListener("beforeunload", (event) => {
      for (const work of this.unsaved) drafts.keep(work);
      if (this.unsaved.length && !drafts.safe) event.preventDefault();
    });
  }

  get unsaved() {
    return [...this.works.values()].filter((work) => work.unsaved);
  }

  /** Resolves when all has been tried. What failed says why in its `failure`. */
  save() {
    for (const work of this.unsaved) this.#drafts.keep(work);
    this.#queue = this.#queue.then(async () => {
      for (const work of this.unsaved) {
        if (!work.theirs) await this.#attempt(work);
        this.#drafts.keep(work);
        this.#state.update();
      }
    });
    return this.#queue;
  }

  /**
   * End a conflict. Either way both versions become revisions, the chosen one last.
   * @param {"mine" | "theirs"} choice
   */
  async resolve(choice) {
    const state = this.#state;
    const { work } = state;
    const { theirs } = work;
    if (!theirs) return;
    work.theirs = null;
    work.acknowledge(theirs, versionOf(theirs));
    state.update({ locked: true });
    await this.save();
    state.update({ locked: false });
    if (choice === "mine" || work.theirs) return;
    state.change(() => work.advance(versionOf(theirs)));
    if (work.unsaved) work.done = isFinished(theirs.status);
    await this.save();
  }

  /**
   * Give up a change that the server will not take, and go on from its tree.
   * @param {Work} work
   */
  async discard(work) {
    const now = await get(`sentences/${work.sentence.id}/`).catch((error) => {
      if (error.code !== "not_found") throw error;
      return work.sentence;
    });
    Object.assign(work, { done: undefined, failure: null, past: [], future: [], unconfirmed: [] });
    this.#state.change(() => work.adopt(now));
    this.#drafts.keep(work);
  }

  /** @param {Work} work */
  async #attempt(work) {
    try {
      await this.#send(work);
      work.failure = null;
    } catch (error) {
      work.failure = error instanceof ApiError ? error : { code: "", message: String(error) };
      if (PASSING.includes(work.failure.code)) this.#saveIn(RETRY_MS);
    }
  }

  /**
   * @param {Work} work
   * @returns {Promise<void>}
   */
  async #send(work) {
    if (!work.unsaved) return;
    const { version, sentence, done } = work;
    const path = `sentences/${sentence.id}/`;
    try {
      const body = { parent: sentence.revision, ...version, done };
      work.acknowledge(await send("POST", `${path}revisions/`, body), version);
      if (work.done === done) work.done = undefined;
      work.unconfirmed = work.unsaved ? [work.version.tree] : [];
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.code === "invalid_tree" && done) {
        toast(error.message);
        work.done = undefined;
      } else if (error.code === "sentence_joined") {
        toast(error.message); // the tree that we sent is now in the other sentence's history
        Object.assign(work, { saved: version, done: undefined, joinedTo: error.details.sentence });
      } else if (error.code === "stale_revision") {
        /** @type {OpenSentence} */
        const theirs = await get(path);
        // No conflict if it is our own save whose answer was lost, or the tree that we want anyway.
        if (![...work.unconfirmed, version.tree].some((tree) => same(tree, theirs.tree))) {
          work.theirs = theirs;
          return;
        }
        work.acknowledge(theirs, versionOf(theirs));
        if (work.done === isFinished(theirs.status)) work.done = undefined;
      } else throw error;
      await this.#send(work);
    }
  }

  /** @param {MouseEvent} event */
  async #saveBeforeLeaving(event) {
    const link = event.target instanceof Element && event.target.closest("a[href]:not([download])");
    const elsewhere = event.ctrlKey || event.metaKey || event.shiftKey || event.defaultPrevented;
    if (!(link instanceof HTMLAnchorElement) || elsewhere || !this.unsaved.length) return;
    event.preventDefault();
    await this.save();
    location.assign(link.href); // if that failed, the draft is sent when the editor next opens
  }

  /** @param {number} delay */
  #saveIn(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), delay);
  }
}
