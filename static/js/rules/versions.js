/** A grammar's versions: the list, and one of them in a dialog. */

import { get } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { showPager, when } from "../widgets.js";

const PAGE_SIZE = 10;

/**
 * @param {string} path The grammar's address in the API.
 * @param {() => WrittenGrammar} saved
 * @param {((text: string) => unknown) | null} restore
 */
export function mountVersions(path, saved, restore) {
  const dialog = byId("version", HTMLDialogElement);
  let shown = "";

  async function list(page = 1) {
    /** @type {Page<GrammarVersion>} */
    const { results, count } = await get(`${path}versions/`, { page, page_size: PAGE_SIZE });
    const rows = results.map(({ number, author, created }) =>
      html(
        "li",
        { class: "row" },
        html(
          "button",
          { class: "plain", click: () => view(number) },
          t("Version {number}", { number }),
        ),
        html("span", { class: "muted grow" }, `${author} · ${when(created)}`),
        number === saved().in_force && html("span", { class: "badge done" }, t("In force")),
      ),
    );
    fill(byId("versions"), ...rows, !count && html("li", {}, t("No grammar is written yet.")));
    showPager(byId("version-pager"), { count, page, size: PAGE_SIZE }, list);
  }

  /** @param {number} number */
  async function view(number) {
    const { text, author, created } = await get(`${path}versions/${number}/`);
    shown = text;
    fill(
      byId("version-name"),
      `${t("Version {number}", { number })} · ${author} · ${when(created)}`,
    );
    fill(byId("version-text"), text.trim() ? text : t("It is empty, which turns the grammar off."));
    byId("restore").hidden = !restore;
    dialog.showModal();
  }

  byId("history").addEventListener("toggle", () => list());
  byId("restore").addEventListener("click", () => {
    dialog.close();
    return restore?.(shown);
  });
  return { list, view };
}
