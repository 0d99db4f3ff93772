/** The way to a person's next sentence, and the rows of lists of work. */

import { get, send, sentenceUrl } from "../api.js";
import { html } from "../dom.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { placeOf, showPager, statusBadge } from "../widgets.js";

/**
 * The first of one's queue, or else a free sentence, which is then one's own.
 * @param {number} [after] The open sentence.
 * @returns {Promise<number | null>}
 */
export async function claimNext(after) {
  return (await send("POST", "next/", { after })).sentence;
}

export function sayNothingLeft() {
  toast(t("Nothing is left for you to annotate."));
}

export async function openNext() {
  const url = sentenceUrl(await claimNext());
  if (url) location.assign(url);
  else sayNothingLeft();
}

/**
 * @param {Assignment} assignment
 * @param {Project} project
 */
export function describeAssignment({ sentence, purpose, status, sent_back }, project) {
  return [
    html(
      "span",
      { class: "sentence-text grow", dir: "auto", lang: project.language },
      sentence.text,
    ),
    html("span", { class: "muted small" }, placeOf(sentence)),
    purpose === "blind" && html("span", { class: "badge" }, t("Blind")),
    purpose === "practice" && html("span", { class: "badge" }, t("Practice")),
    sent_back ? html("span", { class: "badge bad" }, t("Sent back")) : statusBadge(status),
  ];
}

/**
 * A list that turns its pages in place. Gives the function that draws it, or draws it again.
 * @template Row
 * @param {string} path
 * @param {() => Record<string, unknown> & {page_size: number}} query
 * @param {HTMLElement} pager
 * @param {(rows: Row[], count: number) => unknown} draw
 */
export function pagedList(path, query, pager, draw) {
  let shown = 1;
  /** @type {(page?: number) => Promise<void>} */
  const show = async (page = shown) => {
    const asked = query();
    const found = await get(path, { ...asked, page }).catch((error) => {
      if (page === 1 || error.code !== "not_found") throw error;
    });
    if (!found) return show(1); // the list has shrunk
    shown = page;
    draw(found.results, found.count);
    showPager(pager, { count: found.count, page, size: asked.page_size }, show);
  };
  return show;
}
