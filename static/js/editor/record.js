/** What the server holds on the sentence: its problems and its revisions. */

import { get } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { statusBadge, when } from "../widgets.js";
import { extendSentId } from "./edits.js";

const MOST_PROBLEMS = 6;

/** @param {import("./state.js").EditorState} state */
export function mountProblems(state) {
  state.watch(() => {
    const { id, problems } = state.sentence;
    const rename = () => state.edit(extendSentId(state.tree, `-${id}`));
    const items = problems.slice(0, MOST_PROBLEMS).map(({ code, message }) => {
      const renamable = code === "repeated-sent-id" && state.editable && !state.unsaved;
      const button =
        renamable && html("button", { class: "small", click: rename }, "Make it unique");
      return html("li", {}, `${message} `, button);
    });
    const more = problems.length - items.length;
    byId("checks").hidden = items.length === 0 || state.preview !== null;
    fill(byId("problems"), ...items, more > 0 && html("li", {}, `And ${more} more.`));
  });
}

/** @param {import("./state.js").EditorState} state */
export function mountRevisions(state) {
  const details = byId("history", HTMLDetailsElement);
  let listed = -1;
  const list = async () => {
    if (!details.open || listed === state.sentence.revision) return;
    listed = state.sentence.revision;
    /** @type {Page<Revision>} */
    const { results } = await get(`sentences/${state.sentence.id}/revisions/`);
    const items = results.map(({ number, author, status, created }) =>
      html(
        "li",
        { class: "row" },
        html(
          "p",
          { class: "grow" },
          `${number}. ${author ?? "Imported"}`,
          html("br"),
          when(created),
        ),
        statusBadge(status),
      ),
    );
    fill(
      byId("revisions"),
      ...items,
      !items.length && html("li", { class: "muted" }, "Nobody has saved it yet."),
    );
  };
  details.addEventListener("toggle", list);
  state.watch(list);
}
