/** How the phrase-structure grammar does on the finished trees, and the way to each miss. */

import { get, send, sentenceUrl } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { isActive } from "../overview/jobs.js";
import { placeOf, showPager } from "../widgets.js";

const POLL_MILLISECONDS = 600;
const PAGE_SIZE = 5;
/** @type {Record<string, string>} */
const MISSES = {
  unparsed: t("No parse"),
  heads: t("Other heads"),
  relations: t("Other relations"),
  limit: t("Past a limit"),
};

/**
 * @param {string} path The grammar's address in the API.
 * @param {boolean} editable
 * @param {(sentence: Sentence) => unknown} trySentence
 * @param {() => unknown} onRefreshed
 * @returns {() => Promise<void>} Fetches the report and shows it.
 */
export function mountCoverage(path, editable, trySentence, onRefreshed) {
  const kind = byId("miss", HTMLSelectElement);
  let timer = 0;

  /** @param {{sentence: Sentence, miss: string}} row */
  const missRow = ({ sentence, miss }) =>
    html(
      "li",
      { class: "row small" },
      html(
        "a",
        { class: "grow", href: sentenceUrl(sentence.id), title: placeOf(sentence) },
        html("bdi", {}, sentence.text),
      ),
      html("span", { class: "badge" }, MISSES[miss]),
      html("button", { class: "plain", click: () => trySentence(sentence) }, t("Try")),
    );

  async function turn(page = 1) {
    const query = { miss: kind.value, page, page_size: PAGE_SIZE };
    const { results, count } = await get(`${path}misses/`, query);
    const none = !count && html("li", { class: "muted small" }, t("There are none."));
    fill(byId("misses"), ...results.map(missRow), none);
    showPager(byId("miss-pager"), { count, page, size: PAGE_SIZE }, turn);
  }

  async function refresh() {
    /** @type {RuleCoverage} */
    const report = await get(`${path}coverage/`);
    const { in_force, figures, job } = report;
    const active = job !== null && isActive(job);
    fill(byId("measured"), active ? job.message || job.title : summaryOf(report));
    set(byId("measuring"), { hidden: !active, value: job?.progress });
    set(byId("measure"), { hidden: !editable || !in_force, disabled: active });
    byId("report").hidden = active || !figures?.sentences;
    clearTimeout(timer);
    if (active) timer = setTimeout(refresh, POLL_MILLISECONDS);
    else if (figures?.sentences) {
      fill(byId("shares"), ...sharesOf(figures));
      await turn();
    }
    await onRefreshed();
  }

  kind.append(...Object.entries(MISSES).map(([value, name]) => html("option", { value }, name)));
  kind.addEventListener("change", () => turn());
  byId("measure").addEventListener("click", () => send("POST", `${path}coverage/`).then(refresh));
  return refresh;
}

/** @param {RuleCoverage} report */
function summaryOf({ in_force, figures, stale, job }) {
  if (!in_force) return t("Once a grammar is in force, every finished tree is checked against it.");
  if (job?.state === "failed") return job.message;
  if (!figures) return t("This version has not been measured.");
  if (stale) return t("The trees or the valency filter have changed since it was measured.");
  if (!figures.sentences) return t("No tree is finished yet.");
  return t("Version {number}, on each sentence’s own words and tags.", { number: in_force });
}

/** @param {NonNullable<RuleCoverage["figures"]>} figures */
function sharesOf({ sentences, parsed, labelled, heads, limited, median, most }) {
  const number = (/** @type {number | string} */ n) => BigInt(n).toLocaleString("en");
  const share = (/** @type {number} */ n) =>
    `${((100 * n) / sentences).toFixed(1)}% (${number(n)} / ${number(sentences)})`;
  return [
    [t("Have a parse"), share(parsed)],
    [t("Annotated tree in the forest"), share(labelled)],
    [t("Annotated heads in the forest"), share(heads)],
    [t("Median trees of a parsed sentence"), number(median)],
    [t("Most trees"), number(most)],
    [t("Past a limit"), number(limited)],
  ].flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]);
}
