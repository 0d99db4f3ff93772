import { addressOf, currentQuery, go, pageByAddress, restore, searchQuery } from "../address.js";
import { get, projectPath } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { sentenceCard } from "../tree/card.js";
import { counted, offerLabels, onSubmit } from "../widgets.js";

const PAGE_SIZE = 10;

restore(byId("query", HTMLFormElement));
onSubmit("query", async (fields) => go({ ...fields, page: 1 }));

/** @type {Project} */
const project = await get("");
offerLabels(project.scheme);
if (location.search) await search();
else
  explain(
    t(
      "Find the trees that have all the words, tags and relations of the first row, and none of the second.",
    ),
  );

async function search() {
  const query = searchQuery({ ...currentQuery(), page_size: String(PAGE_SIZE) });
  /** @type {Page<SentenceTree & {matches: number[]}>} */
  const { count, results } = await get("search/", query);
  byId("count").textContent = t("{trees} found", { trees: counted(count, "tree") });
  const exported = addressOf({ ...currentQuery(), page: undefined, unfinished: "true" });
  set(byId("export-result"), {
    href: `${projectPath}export/${exported}`,
    hidden: count === 0 || !project.may.includes("export"),
  });
  fill(
    byId("results"),
    ...results.map((found) => sentenceCard(found, project, { match: found.matches })),
  );
  if (count === 0)
    explain(
      t("No tree fits. Words must match whole, and tags and relations as the scheme spells them."),
    );
  pageByAddress(count, PAGE_SIZE);
}

/** @param {string} message */
function explain(message) {
  fill(byId("results"), html("p", { class: "card empty" }, message));
}
