/** The string display: the sentence's words, with the selected subtree highlighted. */

import { byId, fill, html } from "../dom.js";
import { isSpace } from "../scheme.js";
import { subtree } from "./edits.js";

/** @param {import("./state.js").EditorState} state */
export function mountString(state) {
  state.watch(() => {
    const { shown, scheme, selected } = state;
    const within = selected ? subtree(shown, selected) : new Set();
    const parts = shown.words.flatMap((word, index) => {
      const id = index + 1;
      const marks = [within.has(id) && "within", id === selected && "selected"].filter(Boolean);
      const text = isSpace(scheme, word) ? " " : word.form;
      const spaced = !scheme.space_tag && !word.misc?.split("|").includes("SpaceAfter=No");
      return [
        html("span", { class: marks.join(" "), click: () => state.select(id) }, text),
        spaced && " ",
      ];
    });
    fill(byId("string"), ...parts);
  });
}
