import { sentenceUrl } from "../api.js";
import { html } from "../dom.js";
import { t } from "../language.js";
import { placeOf, statusBadge } from "../widgets.js";
import { still } from "./draw.js";
import { drawLevels } from "./levels.js";
import { figureOf } from "./nodes.js";

/**
 * A sentence as a result: its text, its tree and a way into the editor.
 * @param {SentenceTree} sentence
 * @param {Project} project
 * @param {Record<string, number[]>} marked Word ids, by the CSS class that they get.
 * @param {Record<string, number>} [names] Word ids, by the name to show on them.
 */
export function sentenceCard(sentence, project, marked, names) {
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
      html("a", { class: "button", href: sentenceUrl(sentence.id) }, t("Open")),
    ),
    treeFigure(sentence.tree, project, marked, names),
  );
}

/**
 * A small tree that scrolls if it does not fit.
 * @param {Tree} tree
 * @param {Project} project
 * @param {{match?: number[], covered?: number[], differs?: number[]}} [marked] Word ids.
 * @param {Record<string, number>} [names] Word ids, by the name to show on them.
 */
export function treeFigure(tree, project, { differs = [], ...marked } = {}, names = {}) {
  const figure = figureOf(tree, project.scheme, marked);
  for (const item of figure.items) item.mark = { differs: differs.includes(Number(item.id)) };
  for (const [key, id] of Object.entries(names)) {
    const item = figure.items.find((each) => each.id === String(id));
    if (item) item.hint = { key };
  }
  const drawing = still(drawLevels(figure), 0.85);
  const frame = html("div", { class: "figure", lang: project.language, tabindex: 0 }, drawing);
  // Once it is in the page, bring what is marked into view, or else the first word.
  requestAnimationFrame(() => {
    const word =
      drawing.querySelector(".node.match, .is-differs") ?? drawing.querySelector(".node");
    const { x = 0, y = 0 } = word?.getBoundingClientRect() ?? {};
    frame.scrollTop = y - frame.getBoundingClientRect().y - frame.clientHeight / 2;
    frame.scrollLeft = x - frame.getBoundingClientRect().x - frame.clientWidth / 2;
  });
  return frame;
}
