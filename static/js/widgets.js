/** The small parts that several pages share. */

import { getAll } from "./api.js";
import { byId, fill, html } from "./dom.js";
import { LANGUAGE, t } from "./language.js";
import "./toast.js";

export const STATUS_NAMES = {
  approved: t("Approved"),
  done: t("Done"),
  in_progress: t("In progress"),
  parsed: t("Parsed"),
  raw: t("Raw"),
};
export const STATUSES = /** @type {Status[]} */ (Object.keys(STATUS_NAMES));

/** @param {Status} status */
export function isFinished(status) {
  return status === "done" || status === "approved";
}

/** @param {Status} status */
export function statusBadge(status) {
  return html("span", { class: `badge ${status}` }, STATUS_NAMES[status]);
}

/** @type {Record<string, string>} */
export const ROLE_NAMES = {
  reader: t("reader"),
  annotator: t("annotator"),
  linguist: t("linguist"),
  admin: t("admin"),
};

/** The singular and the plural. */
const COUNTS = {
  sentence: [t("1 sentence"), t("{n} sentences")],
  word: [t("1 word"), t("{n} words")],
  tree: [t("1 tree"), t("{n} trees")],
  match: [t("1 match"), t("{n} matches")],
  file: [t("1 file"), t("{n} files")],
  use: [t("1 use"), t("{n} uses")],
  thread: [t("1 thread"), t("{n} threads")],
  "elementary tree": [t("1 elementary tree"), t("{n} elementary trees")],
  "flagged tree": [t("1 flagged tree"), t("{n} flagged trees")],
  "unreadable line": [t("1 unreadable line"), t("{n} unreadable lines")],
  "unreadable file": [t("1 unreadable file"), t("{n} unreadable files")],
};

/**
 * @param {number} count
 * @param {keyof typeof COUNTS} noun
 */
export function counted(count, noun) {
  return COUNTS[noun][count === 1 ? 0 : 1].replace("{n}", count.toLocaleString("en"));
}

/** @param {string} iso */
export function when(iso) {
  return new Date(iso).toLocaleString(LANGUAGE === "en" ? undefined : LANGUAGE, {
    dateStyle: "medium",
    timeStyle: "short",
  });
}

/** @param {Pick<Sentence, "document_name" | "position">} sentence */
export function placeOf(sentence) {
  return `${sentence.document_name} · ${sentence.position}`;
}

/** @param {Project} project */
export function describeProject({ language, scheme, scheme_settled }) {
  const names = /** @type {Record<string, string>} */ ({
    ud: "Universal Dependencies",
    naist: t("NAiST scheme"),
  });
  const schemeName = scheme_settled
    ? (names[scheme.name] ?? t("Own scheme"))
    : t("Scheme from the first treebank");
  try {
    return `${new Intl.DisplayNames(LANGUAGE, { type: "language" }).of(language)} · ${schemeName}`;
  } catch {
    return `${language} · ${schemeName}`; // not a code that the browser accepts
  }
}

/**
 * @param {HTMLElement} element
 * @param {{count: number, page: number, size: number}} position
 * @param {(page: number) => unknown} turn
 */
export function showPager(element, { count, page, size }, turn) {
  const last = Math.ceil(count / size);
  if (last <= 1) return element.replaceChildren();
  fill(
    element,
    html("button", { disabled: page <= 1, click: () => turn(page - 1) }, t("Previous")),
    t("Page {page} of {last}", { page, last: last.toLocaleString("en") }),
    html("button", { disabled: page >= last, click: () => turn(page + 1) }, t("Next")),
  );
}

/**
 * Fill the page's #tags and #relations lists.
 * @param {Scheme} scheme
 */
export function offerLabels(scheme) {
  for (const kind of /** @type {const} */ (["tags", "relations"])) {
    const labels = Object.entries(scheme[kind]);
    fill(byId(kind), ...labels.map(([value, about]) => html("option", { value }, about)));
  }
}

/** Add the documents that have sentences to the page's #document list. */
export async function offerDocuments() {
  /** @type {CorpusDocument[]} */
  const documents = await getAll("documents/");
  for (const { id, name, kind } of documents) {
    if (kind === "treebank" || kind === "text")
      byId("document").append(html("option", { value: id }, name));
  }
}

/**
 * Handle a form's submission, one at a time.
 * @param {string} id
 * @param {(fields: Record<string, string>, form: HTMLFormElement) => Promise<unknown>} handle
 */
export function onSubmit(id, handle) {
  const form = document.getElementById(id);
  if (!(form instanceof HTMLFormElement)) return; // not offered to this role
  let busy = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    await handle(fieldsOf(form), form).finally(() => {
      busy = false;
    });
  });
}

/** @param {HTMLFormElement} form */
export function fieldsOf(form) {
  return Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)]));
}
