/** A linguist's verdicts, for the editor and the review page. */

import { send } from "../api.js";
import { html } from "../dom.js";
import { t } from "../language.js";

/** @type {(sentence: Sentence) => Promise<OpenSentence>} */
export function approve({ id, revision }) {
  return send("POST", `sentences/${id}/approve/`, { parent: revision });
}

/**
 * Ask for the comment, and send the tree back. A refusal leaves the comment in its box.
 * @param {Sentence} sentence
 * @returns {Promise<OpenSentence | null>} Null if the linguist thought better of it.
 */
export function sendBack({ id, revision }) {
  /** @type {OpenSentence | null} */
  let returned = null;
  /** @param {KeyboardEvent} event */
  const keydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    form.requestSubmit();
  };
  /** @param {SubmitEvent} event */
  const submit = async (event) => {
    event.preventDefault();
    if (button.disabled) return;
    button.disabled = true;
    try {
      const body = { parent: revision, comment: box.value };
      returned = await send("POST", `sentences/${id}/send-back/`, body);
      dialog.close();
    } catch (error) {
      reason.textContent = /** @type {Error} */ (error).message;
      reason.hidden = button.disabled = false;
    }
  };
  const box = html("textarea", { rows: 3, cols: 48, required: true, dir: "auto", keydown });
  const reason = html("p", { class: "notice bad", role: "alert", hidden: true });
  const button = html("button", { class: "primary" }, t("Send back"));
  const cancel = html("button", { type: "button", click: () => dialog.close() }, t("Cancel"));
  const form = html(
    "form",
    { class: "stack", submit },
    html("h2", {}, t("Send back")),
    html("label", {}, t("What should be changed?"), box),
    reason,
    html("div", { class: "row" }, button, cancel),
  );
  /** @type {HTMLDialogElement} */
  const dialog = html("dialog", { class: "card verdict", "aria-label": t("Send back") }, form);
  return showOnce(dialog).then(() => returned);
}

/**
 * @param {HTMLDialogElement} dialog
 * @returns {Promise<void>} Once it has been closed, and removed.
 */
export function showOnce(dialog) {
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.remove())));
}
