/** The DIG browser: from a head to its rules, and from a rule to its sentences. */

import { addressOf, currentQuery, go, pageByAddress, restore } from "../address.js";
import { get, getAll } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { isActive } from "../overview/jobs.js";
import { isComplement } from "../scheme.js";
import { sentenceCard } from "../tree/card.js";
import { drawTree } from "../tree/draw.js";
import { counted, fieldsOf } from "../widgets.js";

const RULES_A_PAGE = 24;
const USES_A_PAGE = 10;

const query = currentQuery();
/** @type {[Project, Head[], Page<Job>]} */
const [project, heads, jobs] = await Promise.all([get(""), getAll("grammar/heads/"), get("jobs/")]);
const head = heads.find((each) => each.head === query.head) ?? heads[0];

if (jobs.results.some((job) => job.kind === "grammar" && isActive(job))) {
  const notice = `${t("Recent trees are still being added.")} `;
  fill(byId("updating"), notice, html("a", { href: location.href }, t("Refresh"))).hidden = false;
}
byId(head ? "browser" : "no-grammar").hidden = false;
if (head) {
  fill(byId("heads"), ...heads.map(headLink));
  byId("heads").querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  await (query.rule ? showUses(query.rule) : showRules());
}

/** @param {Head} each */
function headLink(each) {
  return html(
    "a",
    {
      href: addressOf({ head: each.head }),
      title: project.scheme.tags[each.head],
      "aria-current": each === head && "true",
    },
    html("span", {}, each.head),
    html("span", { class: "muted small" }, each.count.toLocaleString("en")),
  );
}

async function showRules() {
  const filters = byId("filters", HTMLFormElement);
  restore(filters);
  filters.addEventListener("change", () => go({ head: head.head, ...fieldsOf(filters) }));
  /** @type {Page<Rule>} */
  const { count, results } = await get("grammar/rules/", {
    ...query,
    head: head.head,
    page_size: RULES_A_PAGE,
  });
  const about = project.scheme.tags[head.head];
  byId("title").textContent =
    `${head.head}${about ? ` (${about})` : ""}: ${counted(count, "elementary tree")}`;
  fill(byId("results"), ...results.map(ruleCard)).className = "tiles";
  pageByAddress(count, RULES_A_PAGE);
}

/** @param {Rule} rule */
function ruleCard(rule) {
  const share = `${((100 * rule.count) / head.count).toFixed(1)}%`;
  return html(
    "a",
    { class: "card stack rule", href: addressOf({ head: rule.head, rule: rule.id }) },
    html(
      "div",
      { class: "row spread" },
      html("span", { class: "badge" }, t("Type {type}", { type: rule.type })),
      html("span", { class: "muted small" }, `${counted(rule.count, "use")} · ${share}`),
    ),
    html("div", { class: "figure" }, drawOrder(rule.orders[0])),
    html("code", {}, rule.text),
  );
}

/** @param {string} id */
async function showUses(id) {
  const path = `grammar/rules/${encodeURIComponent(id)}/`;
  /** @type {[Rule, Page<{word: number, words: number[], sentence: SentenceTree}>]} */
  const [rule, { count, results }] = await Promise.all([
    get(path),
    get(`${path}uses/`, { ...query, page_size: USES_A_PAGE }),
  ]);
  const back = html("a", { href: addressOf({ head: rule.head }) }, rule.head);
  fill(byId("title"), back, " › ", html("code", {}, rule.text), ` · ${counted(count, "use")}`);
  byId("filters").hidden = true;
  /** @type {(order: number | undefined, label: string) => HTMLElement} */
  const orderLink = (order, label) => {
    const href = addressOf({ head: rule.head, rule: id, order });
    return html(
      "a",
      { class: "button small", href, "aria-current": order?.toString() === query.order && "true" },
      label,
    );
  };
  fill(
    byId("orders"),
    orderLink(undefined, t("Every word order")),
    ...rule.orders.map(({ id, nodes, count }) => {
      const tags = nodes.map(({ tag, anchor }) => (anchor ? `[${tag}]` : tag));
      return orderLink(id, `${tags.join(" ")} · ${count.toLocaleString("en")}`);
    }),
  );
  const cards = results.map(({ sentence, word, words }) =>
    sentenceCard(sentence, project, { match: [word], covered: words }),
  );
  fill(byId("results"), ...cards).className = "stack";
  pageByAddress(count, USES_A_PAGE);
}

/** @param {WordOrder} order */
function drawOrder(order) {
  const nodes = order.nodes.map(({ tag, head, relation, anchor }) => ({
    form: tag,
    tag: "",
    head,
    relation,
    complement: isComplement(project.scheme, relation),
    marks: anchor ? ["match"] : [],
  }));
  return drawTree(nodes, { scale: 0.85 });
}
