/** Draws a disagreement's options, and the tree that the choices make. */

import { html } from "../dom.js";
import { t } from "../language.js";
import { treeFigure } from "../tree/card.js";

/** @type {Record<string, string>} */
export const KIND_NAMES = {
  words: t("Segmentation"),
  tag: t("Tag"),
  head: t("Head"),
  relation: t("Relation"),
  lemma: t("Lemma"),
  feats: t("Features"),
  deps: t("Enhanced arcs"),
  misc: "MISC",
  extra: t("Other columns"),
  tokens: t("Multiword tokens and empty nodes"),
  comments: t("Comment lines"),
};

/**
 * The words that a disagreement is about.
 * @param {AdjudicationCase} subject
 * @param {Disagreement} disagreement
 */
export function formsOf({ trees }, { options }) {
  const option = options.find(({ words }) => words.length);
  return option?.words.map((id) => trees[option.trees[0]].words[id - 1].form).join(" ") ?? "";
}

/**
 * @param {AdjudicationCase} subject
 * @param {DisagreementOption} option
 * @param {Project} project
 * @param {{key: number, chosen: boolean, choose: () => unknown}} control
 */
export function optionCard(subject, option, project, { key, chosen, choose }) {
  const { words, head, value, trees } = option;
  const tree = subject.trees[trees[0]];
  const under = t("{relation} of “{head}”", {
    relation: value,
    head: head ? tree.words[head - 1].form : "",
  });
  const button = html(
    "button",
    { class: "option", "aria-pressed": String(chosen), disabled: !subject.ready, click: choose },
    subject.ready && html("kbd", {}, String(key)),
    html("span", { class: "grow" }, html("bdi", {}, head ? under : value || t("Nothing"))),
    html("span", { class: "muted small" }, trees.map((i) => subject.annotators[i]).join(", ")),
  );
  return html(
    "article",
    { class: "card stack" },
    button,
    inContext(tree, project, words, head),
    treeFigure(tree, project, { match: words, covered: head ? [head] : [] }),
  );
}

/**
 * Whether another choice there might mend the merged tree. Ids differ, so this goes by the forms.
 * @param {AdjudicationCase} subject
 * @param {Disagreement} disagreement
 * @param {MergedTree} merged
 */
export function mayMend({ trees }, { kind, options }, merged) {
  const forms = wordsAtFault(merged).map((id) => merged.tree.words[id - 1].form);
  /** @param {DisagreementOption} option */
  const touches = ({ trees: [tree], words }) =>
    words.some((id) => forms.includes(trees[tree].words[id - 1].form));
  return (kind === "head" || kind === "words") && options.some(touches);
}

/**
 * A problem names one word. This gives the whole of a cycle, and every root.
 * @param {MergedTree} merged
 */
function wordsAtFault({ tree: { words }, problems }) {
  return problems.flatMap(({ word, code }) => {
    if (code === "several-roots") return words.flatMap(({ head }, i) => (head === 0 ? i + 1 : []));
    const ids = new Set(word ? [word] : []);
    if (code === "cycle") for (const id of ids) ids.add(words[id - 1].head ?? id);
    return [...ids];
  });
}

/**
 * @param {MergedTree} merged
 * @param {Project} project
 */
export function mergedCard({ tree, problems }, project) {
  const match = wordsAtFault({ tree, problems });
  const advice = t("Change a choice, or finish in the editor.");
  return html(
    "article",
    { class: "card stack" },
    problems.length > 0 &&
      html(
        "p",
        { class: "notice bad", role: "alert" },
        [...problems.map(({ message }) => message), advice].join(" "),
      ),
    inContext(tree, project),
    treeFigure(tree, project, { match }),
  );
}

/**
 * @param {Tree} tree
 * @param {Project} project
 * @param {number[]} [marked]
 * @param {number | null} [head]
 */
function inContext({ words }, { scheme, language }, marked = [], head = null) {
  const parts = words.flatMap(({ form, misc = "" }, index) => {
    const text = scheme.space_tag && form === "_" ? " " : form;
    const spaced = !scheme.space_tag && !misc.split("|").includes("SpaceAfter=No");
    const style = marked.includes(index + 1) ? "mark" : head === index + 1 && "u";
    return [style ? html(style, {}, text) : text, spaced && " "];
  });
  return html("p", { class: "sentence-text", dir: "auto", lang: language }, ...parts);
}
