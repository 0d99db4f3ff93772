/** One thread of comments, as the editor and the project's list both show it. */

import { send } from "../api.js";
import { html } from "../dom.js";
import { t } from "../language.js";
import { when } from "../widgets.js";

/**
 * @param {Thread} thread
 * @param {Project} project
 * @param {{heading: Node, changed: () => unknown}} options
 */
export function threadCard(thread, project, { heading, changed }) {
  const { id, resolved_by, comments } = thread;
  const mayWrite = project.may.includes("annotate");
  const toggle = () => send("PUT", `threads/${id}/`, { resolved: !resolved_by }).then(changed);
  return html(
    "article",
    { class: "thread stack", "data-thread": id },
    html(
      "div",
      { class: "row" },
      html("div", { class: "grow" }, heading),
      resolved_by &&
        html("span", { class: "badge done" }, t("Resolved by {name}", { name: resolved_by })),
      mayWrite &&
        html("button", { class: "small", click: toggle }, resolved_by ? t("Reopen") : t("Resolve")),
    ),
    ...comments.map(({ author, created, text }) =>
      html(
        "div",
        {},
        html("p", { class: "muted small" }, html("bdi", {}, author), ` · ${when(created)}`),
        html("p", { class: "comment", dir: "auto" }, text),
      ),
    ),
    mayWrite &&
      commentForm(
        `thread ${id}`,
        t("Reply"),
        (text) => send("POST", `threads/${id}/comments/`, { text }),
        changed,
      ),
  );
}

/** @param {Thread} thread */
export function subjectOf({ word, form }) {
  if (form === null) return t("The whole sentence");
  return word === null ? t("“{form}”, which was deleted", { form }) : `“${form}”`;
}

/**
 * What is typed outlives a redraw, a reload and a failed request, under `key`.
 * @param {string} key
 * @param {string} label
 * @param {(text: string) => Promise<unknown>} post
 * @param {() => unknown} posted
 */
export function commentForm(key, label, post, posted) {
  const draft = `comment on ${key}`;
  const area = html(
    "textarea",
    { rows: 1, dir: "auto", maxlength: 10000, "aria-label": label, placeholder: label },
    sessionStorage.getItem(draft),
  );
  const button = html("button", { class: "small" }, t("Send"));
  const form = html("form", { class: "comment-form" }, area, button);
  area.addEventListener("input", () => sessionStorage.setItem(draft, area.value));
  area.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    form.requestSubmit();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (area.readOnly || !area.value.trim()) return;
    area.readOnly = true;
    await post(area.value).finally(() => {
      area.readOnly = false;
    });
    sessionStorage.removeItem(draft);
    area.value = "";
    await posted();
  });
  return form;
}

/**
 * Replace the cards in `list`, leaving the focus in the thread that had it.
 * @param {HTMLElement} list
 * @param {HTMLElement[]} cards
 */
export function replaceThreads(list, cards) {
  const focused =
    list.contains(document.activeElement) &&
    document.activeElement?.closest("article")?.dataset.thread;
  list.replaceChildren(...cards);
  if (focused) list.querySelector(`[data-thread="${focused}"]`)?.querySelector("textarea")?.focus();
}
