/** Counts by one key, or by two, where each count leads to its matches. */

import { addressOf, currentQuery } from "../address.js";
import { html } from "../dom.js";
import { t } from "../language.js";

/** @type {(found: Groups, keys: string[]) => import("../dom.js").Child[]} */
export function groupTable({ count, groups }, keys) {
  const query = currentQuery();
  const counts = new Map(groups.map((group) => [JSON.stringify(group.cell), group.count]));
  /** The values of one key, the most frequent first. @param {number} side */
  const valuesOf = (side) => {
    /** @type {Map<string | null, number>} */
    const totals = new Map();
    for (const { cell, count } of groups)
      totals.set(cell[side], (totals.get(cell[side]) ?? 0) + count);
    return [...totals].sort((a, b) => b[1] - a[1]).map(([value]) => value);
  };
  /** @type {(value: string | null, scope: string) => HTMLElement} */
  const heading = (value, scope) => html("th", { scope, dir: "auto" }, value ?? t("(none)"));
  /** @param {(string | null)[]} values */
  const link = (values) => {
    const cell = JSON.stringify(values);
    const text = counts.get(cell)?.toLocaleString("en");
    const href = addressOf({ ...query, cell, page: 1 });
    return html(
      "td",
      {},
      text && html("a", { href, "aria-current": cell === query.cell && "true" }, text),
    );
  };
  const columns = keys.length === 2 ? valuesOf(1) : null;
  const top = (columns ?? [t("Matches")]).map((value) => heading(value, "col"));
  const rows = valuesOf(0).map((row) => {
    const cells = columns?.map((column) => [row, column]) ?? [[row]];
    return html("tr", {}, heading(row, "row"), ...cells.map(link));
  });
  const shown = { shown: groups.length.toLocaleString("en"), count: count.toLocaleString("en") };
  return [
    count > groups.length &&
      html("p", { class: "muted small" }, t("The {shown} largest of {count} groups.", shown)),
    html(
      "table",
      {},
      html("thead", {}, html("tr", {}, heading(keys.join(" × "), "col"), ...top)),
      html("tbody", {}, ...rows),
    ),
  ];
}
