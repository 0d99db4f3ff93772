import { get, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { costs } from "../parser/encoder.js";
import { listRow, rowButton } from "../people/list.js";

const form = byId("add", HTMLFormElement);
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  await permit(String(new FormData(form).get("name")), true);
  form.reset();
});
show(await get("/encoders/"));

/**
 * @param {string} name
 * @param {boolean} allowed
 */
async function permit(name, allowed) {
  const question = t("Forbid {name}? Models that were trained with it will stop parsing.", {
    name,
  });
  if (allowed || confirm(question)) show(await send("POST", "/encoders/", { name, allowed }));
}

/** @param {Encoders} site */
function show({ encoders, installed }) {
  byId("not-installed").hidden = installed;
  const rows = encoders.map(({ name, allowed, measures }) =>
    listRow(
      name,
      costs(measures),
      html(
        "span",
        { class: allowed ? "badge done" : "badge" },
        allowed ? t("Allowed") : t("Forbidden"),
      ),
      rowButton(allowed ? t("Forbid") : t("Allow"), () => permit(name, !allowed)),
    ),
  );
  fill(byId("encoders"), ...rows);
}
