/** The small parts that several pages share. */

import { getAll } from "./api.js";
import { byId, fill, html } from "./dom.js";
import "./toast.js";

export const STATUS_NAMES = {
  done: "Done",
  in_progress: "In progress",
  parsed: "Parsed",
  raw: "Raw",
};
export const STATUSES = /** @type {Status[]} */ (Object.keys(STATUS_NAMES));

/** @param {Status} status */
export function statusBadge(status) {
  return html("span", { class: `badge ${status}` }, STATUS_NAMES[status]);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} iso */
export function when(iso) {
  return new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** @param {Pick<Sentence, "document_name" | "position">} sentence */
export function placeOf(sentence) {
  return `${sentence.document_name} · ${sentence.position}`;
}

/** @param {Project} project */
export function describeProject({ language, scheme, scheme_settled }) {
  const names = /** @type {Record<string, string>} */ ({
    ud: "Universal Dependencies",
    naist: "NAiST scheme",
  });
  const schemeName = scheme_settled
    ? (names[scheme.name] ?? "Own scheme")
    : "Scheme from the first treebank";
  try {
    return `${new Intl.DisplayNames("en", { type: "language" }).of(language)} · ${schemeName}`;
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
    html("button", { disabled: page <= 1, click: () => turn(page - 1) }, "Previous"),
    `Page ${page} of ${last.toLocaleString("en")}`,
    html("button", { disabled: page >= last, click: () => turn(page + 1) }, "Next"),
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
