/** The replacements that have been made, each with its undo. */

import { get, send, sentenceUrl } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { counted, placeOf, showPager, when } from "../widgets.js";

const PAGE_SIZE = 5;

/**
 * @param {string} title
 * @param {{sentence: Replacement["spared"][number], message?: string}[]} entries
 */
export function sentenceNotice(title, entries) {
  const items = entries.map(({ sentence, message = sentence.text }) => {
    const link = html("a", { href: sentenceUrl(sentence.id) }, placeOf(sentence));
    return html("li", {}, link, `: ${message}`);
  });
  const list = html("ul", { class: "scrolling" }, ...items);
  return entries.length > 0 && html("div", { class: "notice warning" }, title, list);
}

/** @param {() => Promise<unknown>} refresh Searches again. */
export async function showBatches(refresh, page = 1) {
  /** @type {Page<Replacement>} */
  const { count, results } = await get("replacements/", { page, page_size: PAGE_SIZE });
  /** @param {Replacement} batch */
  const entry = ({ id, description, author, created, size, undone, spared }) => {
    const click = async () => {
      undo.disabled = true;
      try {
        await send("POST", `replacements/${id}/undo/`);
      } finally {
        fill(byId("refused"));
        await Promise.all([showBatches(refresh, page), refresh()]);
      }
    };
    const undo = html("button", { class: "small", click }, t("Undo"));
    const about = `${counted(size, "sentence")} · ${author} · ${when(created)}`;
    return html(
      "li",
      { class: "stack" },
      html(
        "div",
        { class: "row" },
        html("code", { class: "grow" }, description),
        html("span", { class: "muted small" }, about),
        undone ? html("span", { class: "badge" }, t("Undone")) : undo,
      ),
      sentenceNotice(
        t("Edited since, and so left as they are:"),
        spared.map((sentence) => ({ sentence })),
      ),
    );
  };
  byId("batches").hidden = count === 0 && !byId("refused").hasChildNodes();
  fill(byId("batch-list"), ...results.map(entry));
  const position = { count, page, size: PAGE_SIZE };
  showPager(byId("batch-pager"), position, (to) => showBatches(refresh, to));
}
