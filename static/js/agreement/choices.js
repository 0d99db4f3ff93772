/** An adjudicator's choices for one sentence. The tab keeps them until they are saved. */

export class Choices {
  #name;
  #disagreements;
  /** Each disagreement by all that it offers, so a choice outlasts a change elsewhere in a tree. */
  #keys;
  /** @type {[string, number][]} In the order made: the disagreement's key, and the option. */
  #made = [];

  /** @param {AdjudicationCase} subject */
  constructor({ sentence, annotators, trees, disagreements }) {
    this.#name = `espalier-choices:1:${sentence.id}`;
    this.#disagreements = disagreements;
    const keys = disagreements.map(({ kind, options }) => {
      const offers = options.map((option) => [
        option,
        option.trees.map((tree) => annotators[tree]),
        option.words.map((id) => trees[option.trees[0]].words[id - 1].form),
      ]);
      return JSON.stringify([kind, offers]);
    });
    // Two insertions of the same word would otherwise share a key.
    this.#keys = keys.map((key, index) => (keys.indexOf(key) < index ? key + index : key));
    try {
      /** @type {[string, number][]} */
      const kept = JSON.parse(sessionStorage.getItem(this.#name) ?? "[]");
      this.#made = kept.filter(([key]) => this.#keys.includes(key));
    } catch {} // storage is turned off
  }

  /**
   * The index of the option chosen in that disagreement, if any.
   * @param {number} index
   */
  of(index) {
    return this.#made.findLast(([key]) => key === this.#keys[index])?.[1];
  }

  /**
   * The first open disagreement from that one on, going round; their number if none is open.
   * @param {number} [from]
   */
  nextOpen(from = 0) {
    const open = [...this.#keys.keys()].filter((index) => this.of(index) === undefined);
    return open.find((index) => index >= from) ?? open[0] ?? this.#keys.length;
  }

  get complete() {
    return this.nextOpen() === this.#keys.length;
  }

  get undoable() {
    return this.#made.length > 0;
  }

  /** As the API takes them. */
  get trees() {
    return this.#disagreements.map(({ options }, index) => options[this.of(index) ?? 0].trees[0]);
  }

  /**
   * @param {number} index
   * @param {number} option
   */
  choose(index, option) {
    this.#made.push([this.#keys[index], option]);
    this.#keep();
  }

  /** Take back the last choice, and give the index of its disagreement. */
  undo() {
    const [key] = this.#made.pop() ?? [""];
    this.#keep();
    return this.#keys.indexOf(key);
  }

  forget() {
    this.#made = [];
    this.#keep();
  }

  #keep() {
    try {
      if (this.undoable) sessionStorage.setItem(this.#name, JSON.stringify(this.#made));
      else sessionStorage.removeItem(this.#name);
    } catch {} // they then last as long as the page
  }
}
