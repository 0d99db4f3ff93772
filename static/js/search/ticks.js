/** Which matches are ticked, on any page: all but some, or only some. */

import { byId, html } from "../dom.js";
import { t } from "../language.js";

export class Ticks {
  #all = true;
  #count = 0;
  /** @type {Set<string>} */
  #exceptions = new Set();

  /** @param {boolean} all */
  reset(all) {
    this.#all = all;
    this.#exceptions.clear();
    for (const box of byId("results").querySelectorAll("input")) box.checked = all;
    this.show(this.#count);
  }

  /** @param {number} count Of all matches. */
  show(count) {
    this.#count = count;
    const { size } = this.#exceptions;
    const ticked = (this.#all ? count - size : size).toLocaleString("en");
    const values = { ticked, count: count.toLocaleString("en") };
    byId("ticked").textContent = t("Ticked, on all pages: {ticked} of {count}", values);
  }

  /** @param {Match} match */
  box({ key }) {
    const change = () => {
      if (!this.#exceptions.delete(key)) this.#exceptions.add(key);
      this.show(this.#count);
    };
    const checked = this.#all !== this.#exceptions.has(key);
    const name = t("Change this match");
    const box = html("input", { type: "checkbox", checked, change, "aria-label": name });
    return html("span", { class: "tick" }, box);
  }

  /** As the API takes them. */
  get choice() {
    return { [this.#all ? "skip" : "only"]: [...this.#exceptions] };
  }
}
