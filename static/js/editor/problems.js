/** Checks each tree against the scheme as it is made, and lists what is left to fix. */

import { send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { same } from "./difference.js";
import { extendSentId } from "./edits.js";

const MOST_PROBLEMS = 4;

/** @param {import("./state.js").EditorState} state */
export function mountProblems(state) {
  const check = async () => {
    const { tree, sentence, work } = state;
    if (state.problems && tree !== work.saved.tree) return;
    const { problems } =
      tree === work.saved.tree
        ? sentence
        : await send("POST", `sentences/${sentence.id}/problems/`, { tree }).catch(() => ({}));
    if (problems && state.tree === tree && !same(problems, state.problems))
      state.update({ problems });
  };
  state.followLater(() => [state.tree, state.sentence, state.problems === null], check);

  /** @param {Problem} problem */
  const item = ({ code, message, word }) => {
    const rename = () => state.edit(extendSentId(state.tree, `-${state.sentence.id}`));
    const form =
      word && ["constraint", "label-table"].includes(code) && state.tree.words[word - 1]?.form;
    if (word)
      return html(
        "li",
        {},
        html("button", { class: "link", click: () => state.select(word) }, message),
        form ? html("bdi", { class: "muted" }, ` (${form})`) : false,
      );
    const renamable = code === "repeated-sent-id" && state.editable;
    return html(
      "li",
      {},
      `${message} `,
      renamable && html("button", { class: "chip", click: rename }, t("Make it unique")),
    );
  };
  state.follow(
    () => [state.problems],
    () => {
      const problems = state.problems ?? [];
      const count = problems.length - MOST_PROBLEMS;
      byId("checks").hidden = problems.length === 0;
      fill(
        byId("problems"),
        ...problems.slice(0, MOST_PROBLEMS).map(item),
        count > 0 && html("li", {}, t("and {count} more", { count })),
      );
    },
  );
}
