import { currentQuery, go, pageByAddress, restore } from "../address.js";
import { get, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { searchUrl } from "../scheme/links.js";
import { counted, fieldsOf, offerLabels, onSubmit } from "../widgets.js";

/** @typedef {{word: string, count: number, tags: {tag: string, count: number}[], in_dictionary: boolean, entry: number | null}} Entry */

const PAGE_SIZE = 50;
const query = currentQuery();
const filters = byId("filters", HTMLFormElement);
const mayEdit = document.getElementById("add") !== null;
restore(filters);
onSubmit("filters", async (fields) => go(fields));
filters.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement) go(fieldsOf(filters));
});
onSubmit("add", async ({ word, tags }) => {
  const added = await send("POST", "lexicon/", { word, tags: tags.match(/\S+/g) ?? [] });
  go({ contains: added.word });
});

/** @type {Project} */
const project = await get("");
offerLabels(project.scheme);
const tags = byId("tag", HTMLSelectElement);
tags.append(...Object.keys(project.scheme.tags).map((tag) => html("option", {}, tag)));
tags.value = query.tag ?? "";
await list();

async function list() {
  /** @type {Page<Entry>} */
  const { count, results } = await get("lexicon/", { ...query, page_size: PAGE_SIZE }).catch(
    (error) => {
      if (query.page && error.code === "not_found") go({ ...query, page: 0 }); // its last word went
      throw error;
    },
  );
  byId("count").textContent = counted(count, "word");
  const headings = html(
    "tr",
    {},
    html("th", { scope: "col" }, t("Word")),
    html("th", { scope: "col", class: "number" }, t("Uses")),
    html("th", { scope: "col", class: "described" }, t("Tags")),
    html("th", { scope: "col", class: "number" }, t("Dictionary")),
  );
  const none = t("No words here. They come from finished trees and from dictionaries.");
  fill(
    byId("words"),
    count
      ? html(
          "table",
          { class: "entries lexicon" },
          html("thead", {}, headings),
          html("tbody", {}, ...results.map(row)),
        )
      : html("p", { class: "empty" }, none),
  );
  pageByAddress(count, PAGE_SIZE);
}

/** @param {Entry} entry */
function row({ word, count, tags, in_dictionary, entry }) {
  const badges = tags.map(({ tag, count }) =>
    count
      ? html(
          "a",
          { class: "badge done", href: searchUrl({ word, tag }) },
          `${tag} ${count.toLocaleString("en")}`,
        )
      : html("span", { class: "badge" }, tag),
  );
  const click = () => send("DELETE", `lexicon/${entry}/`).finally(list);
  const remove = { class: "small", click, "aria-label": `${t("Remove")} ${word}` };
  return html(
    "tr",
    {},
    html(
      "th",
      { scope: "row", lang: project.language },
      html("a", { href: searchUrl({ word }), dir: "auto" }, word),
    ),
    html("td", { class: "number" }, count.toLocaleString("en")),
    html("td", {}, html("div", { class: "row" }, ...badges)),
    html(
      "td",
      { class: "number muted small" },
      entry ? `${t("Added here")} ` : in_dictionary && t("In a dictionary"),
      entry !== null && mayEdit && html("button", remove, t("Remove")),
    ),
  );
}
