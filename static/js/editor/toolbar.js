/** Where the sentence stands, and the ways on from it. */

import { sentenceUrl } from "../api.js";
import { byId, fill, set } from "../dom.js";
import { placeOf, statusBadge } from "../widgets.js";

/**
 * @param {import("./state.js").EditorState} state
 * @param {import("./saving.js").Saver} saver
 */
export function mountToolbar(state, saver) {
  byId("undo").addEventListener("click", () => state.undo());
  byId("redo").addEventListener("click", () => state.redo());
  byId("reopen").addEventListener("click", () => saver.save(false));
  byId("done").addEventListener("click", () => {
    state.edit(state.shown);
    saver.save(true);
  });
  state.watch(() => {
    const { sentence } = state;
    const done = sentence.status === "done";
    byId("place").textContent = placeOf(sentence);
    fill(byId("status"), statusBadge(sentence.status));
    set(byId("previous"), { href: sentenceUrl(sentence.previous) });
    set(byId("next"), { href: sentenceUrl(sentence.next) });
    set(byId("undo"), { disabled: !state.canUndo });
    set(byId("redo"), { disabled: !state.canRedo });
    set(byId("done"), { hidden: done });
    set(byId("reopen"), { hidden: !done });
    const onward = sentenceUrl(sentence.next_unfinished);
    set(byId("onward"), { href: onward, hidden: !done || !onward });
  });
}
