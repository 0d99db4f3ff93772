import { apiUrl, get, getAll, projectPath } from "../api.js";
import { PANELS } from "../dashboard/panels.js";
import { figure } from "../dashboard/plots.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";

/** @import { Panel, Row } from "../dashboard/panels.js" */

/** @type {Project} */
const project = await get("");
const offered = PANELS.filter(({ needs = "read" }) => project.may.includes(needs));
fill(byId("panels"), ...offered.map(card));

/** @param {Panel} panel */
function card(panel) {
  const { table, title, about, page } = panel;
  const body = html("div", { class: "stack", "aria-busy": "true" });
  getAll(`dashboard/${table}/`)
    .then((rows) =>
      rows.every((row) => row.sentences === 0)
        ? fill(body, html("p", { class: "empty" }, panel.empty))
        : fill(body, ...panel.plot(rows, panel), figures(panel, rows)),
    )
    .catch((error) => fill(body, html("p", { class: "notice bad" }, error.message)))
    .finally(() => body.removeAttribute("aria-busy"));
  const href = apiUrl(`dashboard/${table}/csv/`);
  return html(
    "section",
    { id: table, class: "card stack" },
    html(
      "div",
      { class: "row" },
      html(
        "div",
        { class: "grow" },
        html("h2", {}, page ? html("a", { href: `${projectPath}${page}/` }, title) : title),
        html("p", { class: "muted small" }, about),
      ),
      html("a", { class: "button small", href, "aria-label": `CSV: ${title}` }, "CSV"),
    ),
    body,
  );
}

/** @param {number | boolean | null} value */
function cell(value) {
  if (typeof value === "number") return html("td", {}, figure(value));
  return html("td", {}, value ? "✓" : "–");
}

/**
 * @param {Panel} panel
 * @param {Row[]} rows
 */
function figures({ title, columns, name }, rows) {
  const headings = Object.values(columns).map((heading) => html("th", { scope: "col" }, heading));
  const keys = Object.keys(columns).slice(1);
  const lines = rows.map((row) =>
    html("tr", {}, html("th", { scope: "row" }, name(row)), ...keys.map((key) => cell(row[key]))),
  );
  const table = html(
    "table",
    {},
    html("thead", {}, html("tr", {}, ...headings)),
    html("tbody", {}, ...lines),
  );
  return html(
    "details",
    {},
    html("summary", {}, t("Show the figures")),
    html(
      "div",
      { class: "figures scrolling", tabindex: 0, role: "group", "aria-label": title },
      table,
    ),
  );
}
