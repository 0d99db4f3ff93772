/** The queue of suspect words, worked through by keys. */

import { addressOf, currentQuery } from "../address.js";
import { ApiError, get } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { attempt } from "../editor/keys.js";
import { t } from "../language.js";
import { entryCards, KIND_NAMES, reasonsOf } from "../suspects/entry.js";
import { applyFix, confirmWord } from "../suspects/fixes.js";
import { mountSurvey } from "../suspects/survey.js";
import { toast } from "../toast.js";
import { showPager } from "../widgets.js";

const PAGE_SIZE = 20;

/** @type {Project} */
const project = await get("");
const editable = project.may.includes("annotate");
const kinds = byId("kind", HTMLSelectElement);
const refreshSurvey = mountSurvey(() => load(0));
/** @type {{undo: () => Promise<unknown>, rank: number}[]} */
const done = [];
/** @type {Page<QueueEntry> & {kinds: Record<string, number>}} */
let page;
let kind = currentQuery().kind ?? "";
let rank = 0; // of the open entry in the whole queue, from 0
let busy = false;

const current = () => page.results[rank % PAGE_SIZE];
const pageOf = (/** @type {number} */ rank) => Math.floor(rank / PAGE_SIZE) + 1;

/**
 * One action at a time: a key pressed meanwhile was meant for an entry that is not yet shown.
 * @param {() => Promise<unknown>} action
 */
async function alone(action) {
  if (busy) return;
  busy = true;
  set(byId("entry"), { "aria-busy": "true" });
  await attempt(action).finally(() => {
    busy = false;
    set(byId("entry"), { "aria-busy": "false" });
  });
}

/** @param {number} wanted */
async function load(wanted) {
  /** @param {number | "last"} page */
  const fetchPage = (page) => get("suspects/", { kind, page, page_size: PAGE_SIZE });
  const [survey, fetched] = await Promise.all([
    refreshSurvey(),
    fetchPage(pageOf(wanted)).catch((error) => {
      if (error instanceof ApiError && error.code === "not_found") return fetchPage("last");
      throw error;
    }),
  ]);
  page = fetched;
  const options = Object.entries(KIND_NAMES).map(([value, name]) => {
    const count = (page.kinds[value] ?? 0).toLocaleString("en");
    return html("option", { value, selected: value === kind }, `${name} (${count})`);
  });
  fill(kinds, html("option", { value: "" }, t("Every kind")), ...options);
  const first = (pageOf(Math.min(wanted, page.count - 1)) - 1) * PAGE_SIZE;
  const rows = page.results.map((entry, index) => {
    const click = () => alone(() => move(first + index));
    const label = `${first + index + 1}. ${reasonsOf(entry)[0] ?? KIND_NAMES[entry.kinds[0]]}`;
    return html("li", {}, html("button", { click }, label));
  });
  fill(byId("entries"), ...rows);
  show(Math.max(0, Math.min(wanted, page.count - 1)));
  const position = { count: page.count, page: pageOf(rank), size: PAGE_SIZE };
  showPager(byId("pager"), position, (to) => alone(() => load((to - 1) * PAGE_SIZE)));
  if (!page.count) fill(byId("entry"), html("p", { class: "card empty" }, whyEmpty(survey)));
}

/** @param {Survey} survey */
function whyEmpty({ trees, created }) {
  if (!trees) return t("Finished trees are checked for errors, and there are none yet.");
  if (created) return t("Nothing is left to check here.");
  return t("Look for errors to rank the words that are most likely to be annotated wrongly.");
}

/** @param {number} to */
function show(to) {
  rank = to;
  history.replaceState(null, "", addressOf({ kind, at: rank }));
  for (const [index, row] of byId("entries").querySelectorAll("button").entries()) {
    set(row, { "aria-current": index === rank % PAGE_SIZE && "true" });
    if (index === rank % PAGE_SIZE) row.scrollIntoView({ block: "nearest" });
  }
  if (current()) fill(byId("entry"), ...entryCards(current(), project, { fix, confirm }));
}

/** @param {number} to */
async function move(to) {
  if (to < 0 || to >= page.count) return;
  scrollTo(0, 0);
  return pageOf(to) === pageOf(rank) ? show(to) : load(to);
}

/** @param {(entry: QueueEntry) => Promise<() => Promise<unknown>>} action */
function settle(action) {
  if (!editable || !current()) return;
  return alone(async () => {
    try {
      done.push({ undo: await action(current()), rank });
      set(byId("undo"), { disabled: false });
    } finally {
      await load(rank);
    }
  });
}

function fix() {
  const suggestion = current()?.fix;
  if (suggestion) return settle(({ sentence }) => applyFix(sentence, project.scheme, suggestion));
}

function confirm() {
  return settle(confirmWord);
}

function undo() {
  return alone(async () => {
    const last = done.pop();
    if (!last) return;
    await last
      .undo()
      .catch((error) => {
        if (error.code === "offline") done.push(last);
        throw error;
      })
      .finally(() => set(byId("undo"), { disabled: !done.length }));
    toast(t("Undone."));
    await load(last.rank);
  });
}

/** @type {Record<string, () => unknown>} By the key's place, so that a Thai layout has them too. */
const KEYS = {
  KeyJ: () => alone(() => move(rank + 1)),
  KeyK: () => alone(() => move(rank - 1)),
  KeyF: fix,
  KeyC: confirm,
  KeyU: undo,
  KeyE: () => document.getElementById("open")?.click(),
};
addEventListener("keydown", (event) => {
  const { key, code, ctrlKey, metaKey, altKey, repeat } = event;
  const name = /^[a-z]$/i.test(key) ? `Key${key.toUpperCase()}` : code;
  if (ctrlKey || metaKey || altKey || !KEYS[name]) return;
  event.preventDefault();
  if (!repeat || name === "KeyJ" || name === "KeyK") KEYS[name]();
});
kinds.addEventListener("change", () => {
  kind = kinds.value;
  return load(0);
});
document.getElementById("undo")?.addEventListener("click", undo);
// Coming back from the editor, the browser may show the page as it was left.
addEventListener("pageshow", ({ persisted }) => persisted && load(rank));
await alone(() => load(Math.max(0, Number.parseInt(currentQuery().at, 10) || 0)));
