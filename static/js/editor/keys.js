/** Shortcuts go by a key's place, not its letter, so that they work under a Thai layout. */

import { byId } from "../dom.js";
import { stepCandidate } from "./candidates.js";

/** @param {import("./state.js").EditorState} state */
export function mountKeys(state) {
  /** @param {number} step */
  const move = (step) =>
    state.select(Math.max(1, Math.min(state.shown.words.length, state.selected + step)));
  /** @type {Record<string, () => unknown>} */
  const actions = {
    ArrowLeft: () => move(-1),
    ArrowRight: () => move(1),
    KeyT: () => byId("tag").focus(),
    KeyR: () => byId("relation").focus(),
    KeyH: () => byId("head").focus(),
    BracketLeft: () => stepCandidate(state, -1),
    BracketRight: () => stepCandidate(state, 1),
    Enter: () => state.edit(state.shown),
    Escape: () => state.show(null),
    "Ctrl+KeyZ": () => state.undo(),
    "Ctrl+Shift+KeyZ": () => state.redo(),
    "Ctrl+KeyY": () => state.redo(),
    "Ctrl+Enter": () =>
      state.editable && byId(state.sentence.status === "done" ? "onward" : "done").click(),
  };
  document.addEventListener("keydown", (event) => {
    const { target, code, ctrlKey, metaKey, shiftKey, altKey } = event;
    const chord = `${ctrlKey || metaKey ? "Ctrl+" : ""}${shiftKey ? "Shift+" : ""}${code}`;
    if (altKey || !(target instanceof Element)) return;
    if (target.matches("input, select")) {
      if (chord === "Escape" || chord === "Ctrl+Enter") byId("canvas").focus();
      if (chord !== "Ctrl+Enter") return;
    }
    if (!actions[chord] || (chord === "Enter" && target.matches("a, button, summary"))) return;
    event.preventDefault();
    actions[chord]();
  });
}
