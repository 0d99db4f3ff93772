import { sentenceUrl } from "../api.js";
import { html } from "../dom.js";
import { placeOf, statusBadge } from "../widgets.js";
import { drawTree } from "./draw.js";
import { nodesOf } from "./nodes.js";

/**
 * A sentence as a result: its text, its tree and a way into the editor.
 * @param {SentenceTree} sentence
 * @param {Project} project
 * @param {Record<string, number[]>} marked Word ids, by the CSS class that they get.
 */
export function sentenceCard(sentence, project, marked) {
  const tree = drawTree(nodesOf(sentence.tree, project.scheme, marked), { scale: 0.85 });
  const figure = html("div", { class: "figure", lang: project.language }, tree);
  // Once the card is in the page, bring the match of a wide tree into view.
  requestAnimationFrame(() => {
    const match = tree.querySelector(".match")?.getBoundingClientRect();
    if (match)
      figure.scrollLeft = match.x - figure.getBoundingClientRect().x - figure.clientWidth / 2;
  });
  return html(
    "article",
    { class: "card stack" },
    html(
      "div",
      { class: "row" },
      html(
        "p",
        { class: "sentence-text grow", dir: "auto", lang: project.language },
        sentence.text,
      ),
      html("span", { class: "muted small" }, placeOf(sentence)),
      statusBadge(sentence.status),
      html("a", { class: "button", href: sentenceUrl(sentence.id) }, "Open"),
    ),
    figure,
  );
}
