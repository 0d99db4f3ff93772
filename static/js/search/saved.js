/** The project's saved searches. */

import { addressOf, currentQuery } from "../address.js";
import { getAll, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { onSubmit } from "../widgets.js";

/** @param {Project} project */
export async function mountSaved({ may }) {
  const user = document.querySelector("main")?.dataset.user;
  /** @param {SavedSearch} saved */
  const chip = ({ id, name, query, author }) => {
    const label = t("Delete “{name}”", { name });
    const click = async () => {
      if (!confirm(`${label}?`)) return;
      await send("DELETE", `searches/${id}/`);
      await show();
    };
    return html(
      "span",
      {},
      html("a", { href: `?${new URLSearchParams(query)}`, title: author, dir: "auto" }, name),
      may.includes(author === user ? "annotate" : "manage") &&
        html("button", { class: "quiet", "aria-label": label, click }, "×"),
    );
  };
  const show = async () => fill(byId("saved"), ...(await getAll("searches/")).map(chip));

  byId("open-save").onclick = () => {
    byId("save").hidden = !byId("save").hidden;
    byId("save").querySelector("input")?.focus();
  };
  onSubmit("save", async ({ name }, form) => {
    await send("POST", "searches/", { name, query: addressOf({ ...currentQuery(), page: 1 }) });
    form.reset();
    form.hidden = true;
    await show();
  });
  await show();
}
