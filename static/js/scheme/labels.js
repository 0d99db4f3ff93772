/** The table of a scheme's tags or relations. Typing in it changes the rows that it was given. */

import { byId, fill, html } from "../dom.js";
import { t, translateDescriptions } from "../language.js";
import { baseRelation } from "../scheme.js";
import { searchUrl } from "./links.js";

/**
 * @typedef {"tag" | "relation"} Kind
 * @typedef {object} Label
 * @property {string} name
 * @property {string} description
 * @property {number} uses
 * @property {number} entries
 * @property {string} [general]
 * @property {boolean} [complement]
 * @property {boolean} [fixed]
 * @property {boolean} [fresh] Added, and not saved yet.
 */

/**
 * @param {Kind} kind
 * @param {Label[]} labels
 * @param {(() => void) | null} changed Null for those who may only read.
 */
export function showLabels(kind, labels, changed) {
  const third = kind === "tag" ? t("Generalised") : t("Complement");
  const redraw = () => {
    showLabels(kind, labels, changed);
    changed?.();
  };

  /** @type {(label: Label, key: "name" | "description" | "general", heading: string, value?: string) => Node | string} */
  const field = (label, key, heading, value = label[key] ?? "") => {
    if (!changed) return value;
    return html("input", {
      value,
      title: value,
      dir: "auto",
      required: key === "name",
      "aria-label": `${heading} ${label.name}`.trim(),
      input: ({ target }) => {
        label[key] = target.value.trim();
        changed();
      },
    });
  };

  /** @param {Label} label */
  const tick = (label) => {
    const base = labels.find((each) => each !== label && each.name === baseRelation(label.name));
    const id = `complement-${labels.indexOf(label)}`;
    return html("input", {
      id,
      type: "checkbox",
      checked: label.complement || base?.complement,
      disabled: !changed || label.fixed || base?.complement,
      "aria-label": `${third} ${label.name}`,
      change: ({ target }) => {
        for (const each of labels) {
          if (each === label || baseRelation(each.name) === label.name)
            each.complement = target.checked;
        }
        redraw();
        byId(id).focus();
      },
    });
  };

  /** @param {Label} label */
  const row = (label) => {
    const { name, description, uses, entries, fixed, fresh } = label;
    const click = () => {
      labels.splice(labels.indexOf(label), 1);
      redraw();
      byId(`add-${kind}`).focus();
    };
    const remove = {
      type: "button",
      class: "quiet",
      click,
      "aria-label": `${t("Remove")} ${name}`,
    };
    const removable = changed && !uses && !entries && !fixed;
    const about = translateDescriptions({ description }).description;
    return html(
      "tr",
      {},
      html("th", { scope: "row" }, fresh ? field(label, "name", t("Name")) : name),
      html("td", { class: "described" }, field(label, "description", t("Description"), about)),
      html("td", {}, kind === "tag" ? field(label, "general", third) : tick(label)),
      html(
        "td",
        { class: "number" },
        uses > 0 && html("a", { href: searchUrl({ [kind]: name }) }, uses.toLocaleString("en")),
        !uses && html("span", { class: "muted" }, "0"),
      ),
      html("td", {}, removable && html("button", remove, "×")),
    );
  };

  const add = () => {
    labels.push({ name: "", description: "", uses: 0, entries: 0, fresh: true });
    redraw();
    byId(`${kind}-rows`).querySelector("tbody")?.lastElementChild?.querySelector("input")?.focus();
  };
  const headings = [t("Name"), t("Description"), third].map((name) =>
    html("th", { scope: "col" }, name),
  );
  headings.push(html("th", { scope: "col", class: "number" }, t("Uses")), html("td", {}));
  const adding = { id: `add-${kind}`, type: "button", click: add };
  fill(
    byId(`${kind}-rows`),
    html(
      "table",
      { class: "entries" },
      html("thead", {}, html("tr", {}, ...headings)),
      html("tbody", {}, ...labels.map(row)),
    ),
    changed &&
      html(
        "div",
        {},
        html("button", adding, kind === "tag" ? t("Add a tag") : t("Add a relation")),
      ),
  );
}
