/** Unsaved work, kept in the browser until the server has it. */

import { Work } from "./work.js";

const FORMAT = 1;

export class Drafts {
  #prefix;
  /** Each page writes its own, so that two tabs never overwrite each other's. */
  #page = Math.random().toString(36).slice(2);
  /** False while the browser refuses to store. */
  safe = true;

  /**
   * @param {string} user
   * @param {number} project
   */
  constructor(user, project) {
    this.#prefix = `espalier-draft:${FORMAT}:${user}:${project}:`;
  }

  /**
   * Store the work if it is unsaved, and otherwise drop its draft.
   * @param {Work} work
   */
  keep(work) {
    const { sentence, version, done, unconfirmed } = work;
    const key = `${this.#prefix}${sentence.id}:${this.#page}`;
    try {
      if (!work.unsaved) return localStorage.removeItem(key);
      const draft = { sentence, version, done, unconfirmed: unconfirmed.slice(-10) };
      localStorage.setItem(key, JSON.stringify(draft));
      this.safe = true;
    } catch {
      this.safe = false;
    }
  }

  /** Take over what earlier pages left. A second draft of a sentence waits for the next page. */
  recover() {
    /** @type {Map<number, Work>} */
    const works = new Map();
    for (const key of storedKeys().filter((each) => each.startsWith(this.#prefix))) {
      const { sentence, version, done, unconfirmed } = JSON.parse(localStorage[key]);
      if (works.has(sentence.id)) continue;
      const work = new Work(sentence);
      work.advance(version);
      works.set(sentence.id, Object.assign(work, { done, unconfirmed }));
      this.keep(work);
      if (this.safe) localStorage.removeItem(key);
    }
    return works;
  }
}

function storedKeys() {
  try {
    return Object.keys(localStorage);
  } catch {
    return []; // storage is turned off
  }
}
