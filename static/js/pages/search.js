import { addressOf, currentQuery, searchQuery } from "../address.js";
import { ApiError, apiUrl, get, projectPath, sentenceUrl } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { mountForm, restoreForm, showFault, showRequest } from "../search/form.js";
import { groupTable } from "../search/groups.js";
import { findOthers } from "../search/likeness.js";
import { mountReplace, offerReplace } from "../search/replace.js";
import { mountSaved } from "../search/saved.js";
import { Ticks } from "../search/ticks.js";
import { sentenceCard } from "../tree/card.js";
import { counted, showPager } from "../widgets.js";

const PAGE_SIZE = 10;

const ticks = new Ticks();
let latest = 0;

restoreForm(); // before any request, so that nothing typed meanwhile is lost
/** @type {Project} */
const project = await get("");
await mountForm(project, (fields) => visit({ ...fields, page: 1 }));
addEventListener("popstate", () => {
  restoreForm();
  open();
});
await Promise.all([open(), mountSaved(project), mountReplace(project, ticks, searchAfresh)]);

async function open() {
  await searchAfresh();
  if (currentQuery().cell) byId("groups").scrollIntoView();
}

function searchAfresh() {
  ticks.reset(true);
  return search();
}

/** @param {Record<string, string | number>} query */
function visit(query, then = searchAfresh) {
  if (addressOf(query) !== location.search) history.pushState(null, "", addressOf(query));
  return then();
}

/** @returns {Promise<void>} */
async function search() {
  const [turn, address] = [++latest, currentQuery()];
  showFault(null);
  if (!location.search) return show(null, null);
  byId("count").textContent = t("Searching…");
  try {
    const query = searchQuery({ ...address, page_size: String(PAGE_SIZE) });
    const [result, groups] = await Promise.all([
      get("search/", query),
      query.has("by") ? get("search/groups/", searchQuery({ ...address, cell: "" })) : null,
    ]);
    if (turn === latest) show(result, groups);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (turn !== latest) return;
    if (error.code === "not_found" && Number(address.page) > 1) {
      // The matches have become fewer.
      history.replaceState(null, "", addressOf({ ...address, page: 1 }));
      return search();
    }
    show(null, null);
    showFault(error);
  }
}

/** @type {(result: SearchResult | null, groups: Groups | null) => void} */
function show(result, groups) {
  const { page = "1", ...address } = currentQuery();
  const count = result?.count ?? 0;
  const trees = counted(result?.sentences ?? 0, "tree");
  const total = result?.names.length
    ? t("{matches} in {trees}", { matches: counted(count, "match"), trees })
    : t("{trees} found", { trees });
  byId("count").textContent = result ? total : "";
  showRequest(result, project.scheme);
  offerReplace(result, project);
  ticks.show(count);

  const keys = searchQuery(address).getAll("by");
  fill(byId("groups"), ...(groups ? groupTable(groups, keys) : [])).hidden = !groups?.count;
  set(byId("all-groups"), { href: addressOf({ ...address, cell: "" }), hidden: !address.cell });
  byId("open-save").hidden = !result || !project.may.includes("annotate");
  const table = apiUrl("search/table/", searchQuery(address));
  set(byId("download-table"), { href: table, hidden: !count });
  set(byId("export-result"), {
    href: `${projectPath}export/${addressOf({ ...address, unfinished: "true" })}`,
    hidden: !count || !project.may.includes("export"),
  });

  const explanation = result
    ? t("No tree fits. Words must match whole, and tags and relations as the scheme spells them.")
    : t(
        "Find the trees that have all the words, tags and relations of the first row, and none of the second.",
      );
  const explained = !count && (result || !location.search);
  fill(
    byId("results"),
    explained && html("p", { class: "card empty" }, explanation),
    ...(result?.results.map(matchCard) ?? []),
  );
  showPager(byId("pager"), { count, size: PAGE_SIZE, page: Number(page) }, async (page) => {
    await visit({ ...address, page }, search);
    byId("count").scrollIntoView();
  });
}

/** @param {Match} match */
function matchCard(match) {
  const card = sentenceCard(match, project, { match: match.matches }, match.nodes);
  const click = () => findOthers(match.tree, project, match.matches);
  const open = card.querySelector("a");
  const word = Object.values(match.nodes).find(Boolean) ?? match.matches[0];
  open?.setAttribute("href", `${sentenceUrl(match.id)}${word ? `?word=${word}` : ""}`);
  open?.before(html("button", { class: "quiet small", click }, t("Find others like this")));
  card.firstElementChild?.prepend(ticks.box(match));
  const named = Object.entries(match.nodes).map(([name, id]) => {
    const form = match.tree.words[id - 1]?.form ?? t("root");
    return html("span", {}, html("span", { class: "badge" }, name), " ", html("bdi", {}, form));
  });
  card.firstElementChild?.after(html("p", { class: "row" }, ...named));
  return card;
}
