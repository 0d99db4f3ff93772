import { currentQuery, go, restore } from "../address.js";
import { get, getAll, sentenceUrl } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { treeFigure } from "../tree/card.js";
import { counted, fieldsOf, placeOf } from "../widgets.js";
import { pagedList } from "../work/queue.js";
import { approve, sendBack } from "../work/verdicts.js";

const filters = byId("filters", HTMLFormElement);
filters.addEventListener("change", () => go(fieldsOf(filters)));

/** @type {[Project, Workload[]]} */
const [project, people] = await Promise.all([get(""), getAll("workloads/")]);
byId("annotator").append(...people.map(({ username }) => html("option", {}, username)));
restore(filters);

/** @type {ReviewedSentence[]} */
let trees = [];
let chosen = 0;
let busy = false;
const list = byId("trees");
const query = () => ({ ...currentQuery(), page_size: 10 });
const show = pagedList("reviews/", query, byId("pager"), draw);

/** @type {Record<string, () => unknown>} By the key's place, as in the editor. */
const KEYS = {
  KeyJ: () => choose(chosen + 1),
  KeyK: () => choose(chosen - 1),
  KeyA: () => judge(trees[chosen], approve),
  KeyB: () => judge(trees[chosen], sendBack),
  KeyE: () => location.assign(`${sentenceUrl(trees[chosen].id)}`),
};
document.addEventListener("keydown", (event) => {
  const { code, target, ctrlKey, metaKey, altKey, repeat } = event;
  if (!KEYS[code] || ctrlKey || metaKey || altKey || repeat || !trees.length) return;
  if (target instanceof Element && target.closest("dialog, select, input")) return;
  event.preventDefault();
  KEYS[code]();
});
await show();

/** @type {(rows: ReviewedSentence[], count: number) => void} */
function draw(rows, count) {
  trees = rows;
  byId("keys").hidden = !rows.length;
  byId("count").textContent = counted(count, "tree");
  const none = t("No tree awaits review. Trees come here when they are marked done.");
  fill(list, ...rows.map(card), !count && html("p", { class: "card empty" }, none));
  if (rows.length) choose(chosen);
}

/**
 * @param {number} index
 * @param {boolean} [focus]
 */
function choose(index, focus = true) {
  chosen = Math.max(0, Math.min(index, trees.length - 1));
  for (const [place, each] of list.querySelectorAll("article").entries()) {
    each.setAttribute("aria-current", `${place === chosen}`);
    if (focus && place === chosen) each.focus();
  }
}

/**
 * @param {Sentence} sentence
 * @param {(sentence: Sentence) => Promise<OpenSentence | null>} verdict
 */
async function judge(sentence, verdict) {
  if (busy) return;
  busy = true;
  try {
    const judged = await verdict(sentence);
    if (judged) toast(judged.status === "approved" ? t("Approved") : t("Sent back"));
  } finally {
    await show().finally(() => {
      busy = false;
    });
  }
}

/** @type {(sentence: ReviewedSentence, index: number) => HTMLElement} */
function card(sentence, index) {
  const { text, annotator, tree } = sentence;
  const disabled = project.frozen;
  return html(
    "article",
    { class: "card stack reviewed", tabindex: -1, focusin: () => choose(index, false) },
    html("p", { class: "sentence-text", dir: "auto", lang: project.language }, text),
    treeFigure(tree, project),
    html(
      "div",
      { class: "row" },
      html(
        "span",
        { class: "muted small grow" },
        `${placeOf(sentence)} · ${annotator ?? t("Import")}`,
      ),
      html("a", { class: "button", href: sentenceUrl(sentence.id) }, t("Open")),
      html("button", { disabled, click: () => judge(sentence, sendBack) }, t("Send back")),
      html(
        "button",
        { class: "primary", disabled, click: () => judge(sentence, approve) },
        t("Approve"),
      ),
    ),
  );
}
