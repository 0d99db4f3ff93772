/** A practice tree's score, and how it differs from the approved tree. */

import { html } from "../dom.js";
import { t } from "../language.js";
import { describe } from "../review/history.js";
import { treeFigure } from "../tree/card.js";
import { showOnce } from "./verdicts.js";

export const MEASURES = /** @type {const} */ ([
  ["Words", t("Words")],
  ["Tags", t("Tags")],
  ["UAS", "UAS"],
  ["LAS", "LAS"],
]);

/**
 * @param {PracticeResult} result
 * @param {Project} project
 * @returns {Promise<void>} Once it has been closed.
 */
export function showScore({ tree, answer, scores, changes }, project) {
  /** @type {(title: string, drawn: Tree, side: "old_words" | "new_words") => HTMLElement} */
  const version = (title, drawn, side) =>
    html(
      "section",
      {},
      html("h3", {}, title),
      treeFigure(drawn, project, { differs: changes.flatMap((change) => change[side]) }),
    );
  const figures = scores
    ? MEASURES.map(([key, name]) => `${name} ${scores[key].toFixed(1)}%`).join(" · ")
    : t("The text was altered, so this tree has no score.");
  /** @type {HTMLDialogElement} */
  const dialog = html(
    "dialog",
    { class: "comparison", "aria-label": t("Practice score") },
    html(
      "div",
      { class: "row" },
      html("h2", { class: "grow" }, t("Practice score")),
      html("button", { autofocus: true, click: () => dialog.close() }, t("Close")),
    ),
    html("p", { class: "notice" }, html("strong", {}, figures)),
    html(
      "div",
      { class: "versions" },
      version(t("Practice tree"), tree, "old_words"),
      version(t("Approved tree"), answer, "new_words"),
    ),
    html(
      "ul",
      { class: "list" },
      ...changes.map((change) => html("li", {}, describe(change, answer))),
      !changes.length && html("li", {}, t("The words, tags and arcs are all as approved.")),
    ),
  );
  return showOnce(dialog);
}
