/** A head's elementary trees, and one tree's word orders and sources. */

import { addressOf, currentQuery, pageByAddress } from "../address.js";
import { get } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { isComplement } from "../scheme.js";
import { sentenceCard } from "../tree/card.js";
import { drawTree } from "../tree/draw.js";
import { counted } from "../widgets.js";
import { markBadge, showMarking } from "./marking.js";

const RULES_A_PAGE = 24;
const USES_A_PAGE = 10;

const query = currentQuery();

/** @param {Project} project */
export async function showRules(project) {
  /** @type {Page<Rule>} */
  const { count, results } = await get("grammar/rules/", { ...query, page_size: RULES_A_PAGE });
  const about = project.scheme.tags[query.head];
  byId("title").textContent =
    `${headName()}${about ? ` (${about})` : ""}: ${counted(count, "elementary tree")}`;
  const cards = results.map((rule) =>
    html(
      "a",
      { class: "card stack rule", href: addressOf({ ...query, page: "", rule: rule.id }) },
      html(
        "div",
        { class: "row spread" },
        html("span", { class: "badge" }, t("Type {type}", { type: rule.type })),
        markBadge(rule.right_for_tag === false ? false : (rule.right ?? rule.right_for_tag)),
        frequency(rule),
      ),
      drawOrder(project, rule, rule.orders[0]),
      html("code", {}, rule.text),
    ),
  );
  fill(byId("results"), ...cards).className = "tiles";
  pageByAddress(count, RULES_A_PAGE);
}

/** @param {Project} project */
export async function showUses(project) {
  const path = `grammar/rules/${encodeURIComponent(query.rule)}/`;
  /** @type {[Rule, Page<{word: number, words: number[], sentence: SentenceTree}>]} */
  const [rule, { count, results }] = await Promise.all([
    get(path, query),
    get(`${path}uses/`, { ...query, page_size: USES_A_PAGE }),
  ]);
  const back = html(
    "a",
    { href: addressOf({ ...query, rule: "", order: "", page: "" }) },
    headName(),
  );
  fill(byId("title"), back, " › ", html("code", {}, rule.text), ` · ${counted(count, "use")}`);
  showMarking(project, rule);
  const orders = rule.orders.map((order) => {
    const chosen = order.text === query.order;
    return html(
      "a",
      {
        class: "card stack rule",
        href: addressOf({ ...query, page: "", order: chosen ? "" : order.text }),
        title: chosen && t("Every word order"),
        "aria-current": chosen && "true",
      },
      html("div", { class: "row spread" }, html("code", {}, order.text), frequency(order)),
      drawOrder(project, rule, order),
    );
  });
  fill(byId("orders"), ...orders);
  const cards = results.map(({ sentence, word, words }) =>
    sentenceCard(sentence, project, { match: [word], covered: words }),
  );
  fill(byId("results"), ...cards).className = "stack";
  pageByAddress(count, USES_A_PAGE);
}

function headName() {
  return [query.form, query.head].filter(Boolean).join("/") || t("All heads");
}

/** @param {{count: number, probability: number}} counts */
function frequency({ count, probability }) {
  const share = `${Number((100 * probability).toPrecision(probability < 0.1 ? 2 : 3))}%`;
  return html("span", { class: "muted small" }, `${counted(count, "use")} · ${share}`);
}

/**
 * @param {Project} project
 * @param {Rule} rule
 * @param {WordOrder} order
 */
function drawOrder({ scheme, language }, { form }, order) {
  const nodes = order.nodes.map(({ tag, head, relation, anchor }) => ({
    ...(anchor && form ? { form, tag } : { form: tag, tag: "" }),
    head,
    relation,
    complement: isComplement(scheme, relation),
    marks: anchor ? ["match"] : [],
  }));
  return html("div", { class: "figure", lang: language }, drawTree(nodes, { scale: 0.85 }));
}
