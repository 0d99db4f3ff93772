/** One suspect: its reasons, what can be done, its tree, and the usual analysis. */

import { sentenceUrl } from "../api.js";
import { html } from "../dom.js";
import { t, translateMessage } from "../language.js";
import { sentenceCard, treeFigure } from "../tree/card.js";
import { placeOf } from "../widgets.js";
import { describeFix } from "./fixes.js";

/** @type {Record<string, string>} */
export const KIND_NAMES = {
  rejected: t("Wrong rule"),
  constraint: t("Breaks a constraint"),
  scheme: t("Against the scheme"),
  tag: t("Doubtful tag"),
  head: t("Doubtful head"),
  relation: t("Doubtful relation"),
  variation: t("Annotated differently"),
  segmentation: t("Segmented differently"),
  rare: t("Rare rule"),
};

/** @param {Pick<QueueEntry, "reasons" | "constraints">} entry A constraint's text stays as written. */
export function reasonsOf({ reasons, constraints }) {
  return reasons.map((reason) =>
    constraints.includes(reason) ? reason : translateMessage(reason),
  );
}

/**
 * @param {QueueEntry} entry
 * @param {Project} project
 * @param {{fix: () => unknown, confirm: () => unknown}} actions
 */
export function entryCards(
  { sentence, word, kinds, reasons, constraints, fix, usual, examples },
  project,
  actions,
) {
  /** @param {string} name */
  const key = (name) => html("kbd", { "aria-hidden": "true" }, name);
  const editable = project.may.includes("annotate");
  const also = fix ? [fix.word, ...(fix.change === "head" ? [fix.value] : [])] : [];
  if (fix?.change === "merge") also.push(fix.word + 1);
  const card = html(
    "article",
    { class: "card stack" },
    html(
      "div",
      { class: "row" },
      html(
        "ul",
        { class: "reasons grow", "aria-live": "polite" },
        ...reasonsOf({ reasons, constraints }).map((reason) => html("li", {}, reason)),
      ),
      ...kinds.map((kind) => html("span", { class: "badge warning" }, KIND_NAMES[kind])),
    ),
    html(
      "div",
      { class: "row" },
      fix &&
        html(
          "button",
          { id: "fix", class: "primary", disabled: !editable, click: actions.fix },
          `${describeFix(sentence.tree, fix)} `,
          key("F"),
        ),
      editable && html("button", { click: actions.confirm }, `${t("This is correct")} `, key("C")),
      html(
        "a",
        { id: "open", class: "button", href: `${sentenceUrl(sentence.id)}?word=${word}` },
        `${t("Open in the editor")} `,
        key("E"),
      ),
      html("span", { class: "muted small" }, placeOf(sentence)),
    ),
    html("p", { class: "sentence-text", dir: "auto", lang: project.language }, sentence.text),
    treeFigure(sentence.tree, project, { match: [word], covered: also }),
  );
  return [
    card,
    usual && html("h2", {}, `${t("The usual analysis")}: ${translateMessage(usual)}`),
    ...examples.map((each) => sentenceCard(each.sentence, project, { match: [each.word] })),
  ];
}
