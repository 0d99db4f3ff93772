/** What a phrase-structure grammar makes of a sentence: its best trees, or partial ones. */

import { send, sentenceUrl } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { treeFigure } from "../tree/card.js";
import { isFinished } from "../widgets.js";
import { phraseFigure } from "./phrases.js";

/** @type {(project: Project) => TrialView} */
export function mountParses(project) {
  const mayTake = project.may.includes("annotate") && !project.frozen;

  /** @type {(parse: PhraseTrial["trees"][0], index: number, trial: PhraseTrial) => HTMLElement} */
  const card = ({ phrases, tree, score }, index, { sentence, revision }) =>
    html(
      "article",
      { class: "parse" },
      html(
        "div",
        { class: "row" },
        html("h2", {}, t("Tree {n}", { n: index + 1 })),
        html(
          "span",
          { class: "muted small grow" },
          t("log probability {n}", { n: score.toFixed(2) }),
        ),
        mayTake &&
          sentence &&
          html("button", { click: () => take(sentence, revision, tree) }, t("Take as its tree")),
      ),
      html(
        "div",
        { class: "columns" },
        phraseFigure(phrases, project.language),
        treeFigure(tree, project),
      ),
    );

  /** @param {PhraseTrial} trial */
  function show(trial) {
    const { count, trees, with_values, rules_with_values } = trial;
    const failed = count === "0";
    byId("valued").hidden = !rules_with_values;
    if (failed) {
      const pieces = trees.map(({ phrases }) => phraseFigure(phrases, project.language));
      fill(byId("parses"), html("div", { class: "pieces" }, ...pieces));
      const n = trees.length;
      return { failed, outcome: t("No tree covers it all. The fewest partial trees: {n}.", { n }) };
    }
    fill(byId("parses"), ...trees.map((each, index) => card(each, index, trial)));
    const cut = with_values.split("\n").length < rules_with_values;
    fill(byId("with-values"), with_values, cut && "\n…");
    fill(byId("valued-count"), rules_with_values.toLocaleString("en"));
    return { failed, outcome: t("Trees: {n}.", { n: BigInt(count).toLocaleString("en") }) };
  }

  return { frame: byId("parsed"), show };
}

/** @type {(sentence: Sentence, parent: number | null, tree: Tree) => Promise<void>} */
async function take({ id, status }, parent, tree) {
  const question = t("This sentence is finished. Replace its tree, and reopen it?");
  if (isFinished(status) && !confirm(question)) return;
  await send("POST", `sentences/${id}/revisions/`, { parent, tree, done: false });
  location.assign(sentenceUrl(id) ?? "");
}
