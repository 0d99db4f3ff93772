/** Links and keys, which are shown once. */

import { send } from "../api.js";
import { byId } from "../dom.js";
import { t } from "../language.js";
import { when } from "../widgets.js";
import { rowButton } from "./list.js";

const dialog = byId("secret", HTMLDialogElement);
const field = byId("secret-value", HTMLInputElement);

byId("secret-copy").addEventListener("click", async () => {
  field.select();
  // Browsers offer the clipboard only on HTTPS and on loopback.
  if (navigator.clipboard) await navigator.clipboard.writeText(field.value);
  else if (!document.execCommand("copy")) return;
  byId("secret-copied").textContent = t("Copied.");
});
dialog.addEventListener("close", () => {
  if (!dialog.open) field.value = "";
});

/**
 * @param {string} title
 * @param {string} advice
 * @param {string} secret
 */
export function showSecret(title, advice, secret) {
  byId("secret-title").textContent = title;
  byId("secret-advice").textContent = advice;
  byId("secret-copied").textContent = "";
  field.value = secret;
  dialog.showModal();
  field.select();
}

/**
 * @param {string} title
 * @param {{link: string, expires: string}} made
 */
export function showLink(title, { link, expires }) {
  const advice = t("Send it privately. It works once, until {time}.", { time: when(expires) });
  // Behind a proxy, the browser knows the public address better than the server does.
  showSecret(title, advice, location.origin + new URL(link).pathname);
}

/**
 * @param {string} path The member's or the account's.
 * @param {string} username
 */
export function resetButton(path, username) {
  return rowButton(t("Reset link"), async () =>
    showLink(t("Reset link for {username}", { username }), await send("POST", `${path}reset/`)),
  );
}
