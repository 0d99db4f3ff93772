/** Brief messages. Importing this also makes sure that no failed request goes unseen. */

import { byId } from "./dom.js";
import { t } from "./language.js";

let timer = 0;

/** @param {string} message */
export function toast(message) {
  byId("toast").textContent = message;
  clearTimeout(timer);
  timer = setTimeout(() => byId("toast").replaceChildren(), 3000 + 50 * message.length);
}

addEventListener("unhandledrejection", (event) =>
  toast(event.reason?.message ?? t("That failed.")),
);
addEventListener("error", (event) => event.error && toast(event.error.message));
