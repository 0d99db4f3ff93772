import { html } from "../dom.js";
import { t } from "../language.js";

/**
 * Open a dialog, which is gone once it is closed.
 * @param {string} title
 * @param {import("../dom.js").Child[]} children
 */
export function openSheet(title, ...children) {
  const close = html("button", { class: "quiet", click: () => sheet.close() }, t("Close"));
  const heading = html("div", { class: "row spread" }, html("h2", {}, title), close);
  /** @type {HTMLDialogElement} */
  const sheet = html(
    "dialog",
    { class: "sheet", "aria-label": title, close: () => sheet.remove() },
    html("div", { class: "stack" }, heading, ...children),
  );
  document.body.append(sheet);
  sheet.showModal();
  return sheet;
}
