/** Saves edits as revisions, one request at a time, and says how that is going. */

import { ApiError, get, send } from "../api.js";
import { byId } from "../dom.js";
import { toast } from "../toast.js";

const PAUSE_MS = 700;
const RETRY_MS = 3000;

export class Saver {
  #state;
  #queue = Promise.resolve(true);
  #timer = 0;

  /** @param {import("./state.js").EditorState} state */
  constructor(state) {
    this.#state = state;
    let seen = state.tree;
    state.watch(() => {
      if (state.tree === seen) return;
      seen = state.tree;
      report("Saving…");
      this.#saveIn(PAUSE_MS);
    });
    byId("keep-mine").addEventListener("click", () => this.#resolve("mine"));
    byId("take-theirs").addEventListener("click", () => this.#resolve("theirs"));
    addEventListener("beforeunload", (event) => state.unsaved && event.preventDefault());
    document.addEventListener("click", (event) => this.#saveBeforeLeaving(event));
  }

  /**
   * @param {boolean} [done] Also mark the sentence done, or reopen it.
   * @returns {Promise<boolean>} Whether it was saved.
   */
  save(done) {
    this.#queue = this.#queue.then(() => this.#send(done));
    return this.#queue;
  }

  /** @param {boolean} [done] */
  async #send(done) {
    const state = this.#state;
    const { tree, sentence } = state;
    try {
      if (state.unsaved || (done !== undefined && done !== (sentence.status === "done"))) {
        const body = { parent: sentence.revision, tree, done };
        state.acknowledge(await send("POST", `sentences/${sentence.id}/revisions/`, body), tree);
      }
      if (!state.unsaved)
        report(`Saved${state.sentence.revision ? ` as revision ${state.sentence.revision}` : ""}`);
      return true;
    } catch (error) {
      this.#failed(
        error instanceof ApiError ? error : new ApiError({ code: "", message: String(error) }),
        done,
      );
      return false;
    }
  }

  /**
   * @param {ApiError} error
   * @param {boolean} [done]
   */
  #failed({ code, message, details }, done) {
    const state = this.#state;
    if (done !== undefined) toast(message);
    if (code === "invalid_tree") {
      state.acknowledge({ ...state.sentence, problems: details.problems }, state.savedTree);
    } else if (code === "stale_revision") {
      byId("conflict").hidden = false;
      report("Not saved");
    } else if (code === "not_authenticated") {
      report("Not saved: sign in again in another tab, and keep this one open");
      this.#saveIn(RETRY_MS);
    } else {
      report(`Not saved. ${message}`);
      if (code === "offline" || code === "server_error") this.#saveIn(RETRY_MS);
    }
  }

  /**
   * Either way nothing is lost: theirs stays a revision, and mine is one undo away.
   * @param {"mine" | "theirs"} choice
   */
  async #resolve(choice) {
    const state = this.#state;
    /** @type {OpenSentence} */
    const theirs = await get(`sentences/${state.sentence.id}/`);
    byId("conflict").hidden = true;
    if (choice === "theirs") state.edit(theirs.tree);
    state.acknowledge(theirs, choice === "theirs" ? state.tree : theirs.tree);
    await this.save();
  }

  /** @param {MouseEvent} event */
  async #saveBeforeLeaving(event) {
    const link = event.target instanceof Element && event.target.closest("a[href]");
    const elsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
    if (!(link instanceof HTMLAnchorElement) || elsewhere || !this.#state.unsaved) return;
    event.preventDefault();
    await this.save();
    location.assign(link.href); // if that failed, "beforeunload" asks first
  }

  /** @param {number} delay */
  #saveIn(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), delay);
  }
}

/** @param {string} message */
function report(message) {
  byId("save-state").textContent = message;
}
