/** A sentence's revisions: who changed what and when, and the way back to any of them. */

import { get } from "../api.js";
import { fill, html } from "../dom.js";
import { t } from "../language.js";
import { treeFigure } from "../tree/card.js";
import { showPager, statusBadge, when } from "../widgets.js";

const PAGE_SIZE = 20;
const SUMMARISED = 3;

const CAUSES = {
  import: t("Imported"),
  edit: "",
  replace: "",
  split: t("Split the sentence"),
  join: t("Joined two sentences"),
  approve: t("Approved"),
  send_back: t("Sent back"),
  adjudicate: t("Adjudicated"),
  relabel: "",
};
/** @type {Record<string, string>} */
const FIELDS = {
  words: t("Words"),
  head: t("Head"),
  relation: t("Relation"),
  lemma: t("Lemma"),
  upos: "UPOS",
  xpos: "XPOS",
  feats: t("Features"),
  deps: t("Enhanced arcs"),
  misc: "MISC",
  multiword_tokens: t("Multiword tokens"),
  empty_nodes: t("Empty nodes"),
  comments: t("Metadata"),
};

/**
 * @param {HTMLElement} element
 * @param {{project: Project, editable: () => boolean, onRestore: (tree: Tree) => unknown}} options
 */
export function mountHistory(element, { project, editable, onRestore }) {
  const list = html("ul", { class: "list history" });
  const pager = html("nav", { class: "pager", "aria-label": t("Pages of revisions") });
  const dialog = html("dialog", { class: "comparison", "aria-label": t("Revision") });
  fill(element, list, pager);
  document.body.append(dialog);
  let latest = 0;

  /**
   * @param {Sentence} sentence
   * @param {number} [page]
   */
  async function show(sentence, page = 1) {
    const request = ++latest;
    const path = `sentences/${sentence.id}/revisions/`;
    try {
      /** @type {Page<HistoryEntry>} */
      const { count, results } = await get(path, { page, page_size: PAGE_SIZE });
      if (request !== latest) return;
      const none =
        !count && html("li", { class: "muted" }, t("Nobody has saved this sentence yet."));
      fill(list, ...results.map((revision) => row(revision, sentence)), none);
      showPager(pager, { count, page, size: PAGE_SIZE }, (to) => show(sentence, to));
    } catch (error) {
      if (request === latest)
        fill(list, html("li", { class: "notice bad" }, /** @type {Error} */ (error).message));
    }
  }

  /**
   * @param {HistoryEntry} revision
   * @param {Sentence} sentence
   */
  function row(revision, sentence) {
    const { changes, cause } = revision;
    const more = changes.length - SUMMARISED;
    const summary = CAUSES[cause]
      ? [html("span", {}, CAUSES[cause])]
      : changes.slice(0, SUMMARISED).map((change) => describe(change, revision.tree));
    const button = html(
      "button",
      { class: "revision", click: () => compare(revision, sentence) },
      byline(revision),
      revision.sentence !== sentence.id &&
        html("span", { class: "muted" }, t("Of a sentence that was joined to this one")),
      ...summary,
      !summary.length &&
        html(
          "span",
          { class: "muted" },
          revision.parent ? t("The tree is unchanged.") : t("First saved"),
        ),
      !CAUSES[cause] &&
        more > 0 &&
        html("span", { class: "muted" }, t("And {n} more.", { n: more })),
    );
    return html("li", {}, button);
  }

  /**
   * @param {HistoryEntry} revision
   * @param {Sentence} sentence
   */
  function compare(revision, sentence) {
    const { tree, parent_tree, changes } = revision;
    /** @type {(title: string, drawn: Tree, side: "old_words" | "new_words") => HTMLElement} */
    const version = (title, drawn, side) =>
      html(
        "section",
        {},
        html("h3", {}, title),
        treeFigure(drawn, project, { differs: changes.flatMap((change) => change[side]) }),
      );
    const restore = () => {
      dialog.close();
      onRestore(tree);
    };
    const mayRestore = editable();
    fill(
      dialog,
      html(
        "div",
        { class: "row" },
        html("h2", { class: "grow" }, byline(revision)),
        mayRestore &&
          html("button", { class: "primary", click: restore }, t("Restore this revision")),
        html("button", { autofocus: true, click: () => dialog.close() }, t("Close")),
      ),
      mayRestore &&
        letters(tree.words.map((word) => word.form).join("")) !== letters(sentence.text) &&
        html(
          "p",
          { class: "notice warning" },
          t(
            "Its text is not the present one. Restoring it changes this sentence alone, not its neighbours.",
          ),
        ),
      html(
        "div",
        { class: "versions" },
        parent_tree && version(t("Before"), parent_tree, "old_words"),
        version(t("This revision"), tree, "new_words"),
      ),
      html(
        "ul",
        { class: "list" },
        ...changes.map((change) => html("li", {}, describe(change, tree))),
      ),
    );
    dialog.showModal();
  }

  return { show: (/** @type {Sentence} */ sentence) => show(sentence) };
}

/** @param {string} text Some schemes write a space as `_`. */
function letters(text) {
  return text.replace(/[\s_]/g, "");
}

/** @param {HistoryEntry} revision */
function byline({ number, author, created, status }) {
  return html(
    "span",
    { class: "row" },
    html("strong", { dir: "auto" }, `${number}. ${author ?? t("Import")}`),
    statusBadge(status),
    html("time", { class: "muted small", datetime: created }, when(created)),
  );
}

/**
 * @param {Change} change
 * @param {Tree} tree
 */
export function describe(change, tree) {
  const { field, new_words } = change;
  const word = field !== "words" && new_words.length > 0 && tree.words[new_words[0] - 1].form;
  /** @type {(value: string) => string} */
  const named = (value) => (field === "head" && value === "0" ? t("root") : value || "_");
  return html(
    "span",
    { class: "change" },
    word && html("bdi", {}, `${word} `),
    html("span", { class: "muted" }, `${FIELDS[field]}: `),
    html("del", { dir: "auto" }, named(change.old)),
    " → ",
    html("ins", { dir: "auto" }, named(change.new)),
  );
}
