/** A paged list of rows that have a name, a line of detail and some controls. */

import { get } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { showPager } from "../widgets.js";

const SIZE = 25;

/**
 * Returns what fills #`id` and #`id`-pager, and says how many rows there are.
 * @param {string} id
 * @param {string} path
 * @param {(row: any) => HTMLElement} draw
 * @param {string} [empty]
 */
export function pagedList(id, path, draw, empty = "") {
  let shown = 1;
  /** @type {(page?: number) => Promise<number>} */
  const show = async (page = shown) => {
    const reply = await get(path, { page, page_size: SIZE }).catch((error) => {
      if (page === 1 || error.code !== "not_found") throw error;
    });
    if (!reply) return show(page - 1); // the page went with its last row
    shown = page;
    const { count, results } = reply;
    fill(byId(id), ...results.map(draw), !count && html("li", { class: "muted" }, empty));
    showPager(byId(`${id}-pager`), { count, page, size: SIZE }, show);
    return count;
  };
  return show;
}

/**
 * @param {string} name
 * @param {string} detail
 * @param {import("../dom.js").Child[]} controls
 */
export function listRow(name, detail, ...controls) {
  const about = html(
    "div",
    { class: "grow" },
    html("strong", { dir: "auto" }, name),
    detail && html("p", { class: "muted small" }, detail),
  );
  return html("li", { class: "row" }, about, ...controls);
}

/**
 * @param {string} text
 * @param {() => unknown} click
 */
export function rowButton(text, click) {
  return html("button", { class: "quiet", click }, text);
}
