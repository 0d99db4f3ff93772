/** Steps through the parser's candidates. Looking at one changes nothing until it is taken. */

import { byId, fill, html, set } from "../dom.js";
import { counted } from "../widgets.js";

/** @param {import("./state.js").EditorState} state */
export function mountCandidates(state) {
  if (state.candidates.length === 0) return;
  const buttons = state.candidates.map((_, index) => {
    const click = () => state.show(index);
    return html(
      "button",
      { class: "quiet", "aria-label": `Candidate ${index + 1}`, click },
      `${index + 1}`,
    );
  });
  fill(byId("ranks"), ...buttons);
  byId("candidates").hidden = false;
  byId("take").addEventListener("click", () => state.edit(state.shown));
  byId("leave").addEventListener("click", () => state.show(null));

  state.watch(() => {
    const changes = state.candidates.map(({ tree }) => state.differences(tree).length);
    for (const [index, button] of buttons.entries()) {
      set(button, { "aria-pressed": String(index === state.preview) });
      button.classList.toggle("same", changes[index] === 0);
    }
    byId("take").hidden = state.preview === null || !state.editable;
    byId("leave").hidden = state.preview === null;
    const count = state.preview === null ? null : changes[state.preview];
    byId("difference").textContent =
      count === null ? "" : count ? `${counted(count, "word")} changed` : "No change";
  });
}

/**
 * @param {import("./state.js").EditorState} state
 * @param {number} step
 */
export function stepCandidate(state, step) {
  const { candidates } = state;
  if (candidates.length === 0) return;
  const from =
    state.preview ?? candidates.findIndex(({ tree }) => state.differences(tree).length === 0);
  byId("canvas").focus(); // so that Enter takes it, and presses no button
  state.show((from + step + candidates.length) % candidates.length);
}
