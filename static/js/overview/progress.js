/** How far the project has come, and what to do next. */

import { projectPath, sentenceUrl } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { counted, describeProject, STATUS_NAMES, STATUSES } from "../widgets.js";
import { openNext } from "../work/queue.js";

byId("annotate").addEventListener("click", (event) => {
  event.preventDefault();
  return openNext();
});

/**
 * @param {Project} project
 * @param {Progress} progress
 */
export function showProgress(project, { sentences, words, statuses, flagged, next_unfinished }) {
  const size = sentences ? ` · ${counted(sentences, "sentence")} · ${counted(words, "word")}` : "";
  byId("facts").textContent = describeProject(project) + size;
  const href = project.may.includes("annotate") && !project.frozen && sentenceUrl(next_unfinished);
  set(byId("annotate"), { href, hidden: !href });

  const present = STATUSES.filter((status) => statuses[status] > 0);
  const bars = present.map((status) => {
    const bar = html("div", { class: status });
    bar.style.flexGrow = String(statuses[status]);
    return bar;
  });
  const links = present.map((status) => {
    const link = html("a", {
      href: `${projectPath}sentences/?status=${status}`,
      class: `badge ${status}`,
    });
    return fill(link, `${STATUS_NAMES[status]} ${statuses[status].toLocaleString("en")}`);
  });
  fill(
    byId("progress"),
    html("div", { class: "meter" }, ...bars),
    html(
      "div",
      { class: "row" },
      ...links,
      flagged > 0 &&
        html(
          "a",
          { href: `${projectPath}sentences/?flagged=true`, class: "badge bad" },
          `${t("Flagged")} ${flagged.toLocaleString("en")}`,
        ),
    ),
  );
  byId("progress").hidden = sentences === 0;
}

/**
 * The advice for an admin.
 * @param {Progress} progress
 * @param {boolean} hasModel
 */
export function nextStep({ sentences, statuses }, hasModel) {
  const finished = statuses.done + statuses.approved;
  if (sentences === 0)
    return t(
      "Start by uploading a file: a treebank to train the parser on, or raw text to annotate from scratch.",
    );
  if (!hasModel && finished < 10)
    return t(
      "Finish ten sentences, or upload a treebank. Then a parser can be trained to draft the rest.",
    );
  if (!hasModel)
    return t("Next, press Train. The parser learns from the finished trees and drafts the others.");
  if (finished === sentences)
    return t("Every sentence is done. Upload raw text, and the parser will draft its trees.");
  return "";
}
