/** How many finished trees break each constraint, and the way to each. */

import { get, sentenceUrl } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { isActive } from "../overview/jobs.js";
import { counted, placeOf, showPager } from "../widgets.js";

const POLL_MILLISECONDS = 600;
const PAGE_SIZE = 10;

/**
 * @param {string} path The grammar's address in the API.
 * @param {(sentence: Sentence) => unknown} trySentence
 * @returns {() => Promise<void>} Fetches the counts and shows them.
 */
export function mountCounts(path, trySentence) {
  /** @type {Set<string>} */
  const opened = new Set();
  let timer = 0;
  let drawn = "";

  /** @param {Breach} breach */
  const breachRow = ({ sentence, word, forms }) =>
    html(
      "li",
      { class: "row small" },
      html(
        "a",
        {
          class: "grow",
          href: `${sentenceUrl(sentence.id)}?word=${word}`,
          title: placeOf(sentence),
        },
        html("strong", {}, html("bdi", {}, forms.join(", "))),
        " · ",
        html("bdi", {}, sentence.text),
      ),
      html("button", { class: "plain", click: () => trySentence(sentence) }, t("Try")),
    );

  /** @param {ConstraintCount} constraint */
  function row({ index, text, line, trees }) {
    const parts = [
      html("span", { class: "grow", dir: "auto" }, line ? text : t("The table of labels")),
      line !== null && html("span", { class: "muted small" }, t("line {line}", { line })),
      html("span", { class: trees ? "badge warning" : "badge" }, counted(trees, "tree")),
    ];
    if (!trees) return html("li", {}, html("div", { class: "kept" }, ...parts));
    const list = html("ul", { class: "list breach" });
    const pager = html("div", { class: "pager" });
    const turn = async (page = 1) => {
      const query = { constraint: index, page, page_size: PAGE_SIZE };
      const { results, count } = await get(`${path}breaches/`, query);
      fill(list, ...results.map(breachRow));
      showPager(pager, { count, page, size: PAGE_SIZE }, turn);
    };
    const toggle = () => (details.open ? opened.add(text) && turn() : opened.delete(text));
    const summary = html("summary", {}, ...parts);
    /** @type {HTMLDetailsElement} */
    const details = html("details", { open: opened.has(text), toggle }, summary, list, pager);
    return html("li", {}, details);
  }

  async function refresh() {
    /** @type {ConstraintTally} */
    const tally = await get(`${path}counts/`);
    const active = tally.job !== null && isActive(tally.job);
    byId("tally").textContent = summaryOf(tally);
    byId("counts").hidden = tally.waiting === tally.trees; // noughts would look like a verdict
    set(byId("checking"), { hidden: !active, value: 1 - tally.waiting / (tally.trees || 1) });
    const state = JSON.stringify([tally.in_force, tally.constraints]);
    if (state !== drawn)
      fill(byId("counts"), ...tally.constraints.sort((a, b) => b.trees - a.trees).map(row));
    drawn = state;
    clearTimeout(timer);
    if (active || (tally.waiting && !tally.job)) timer = setTimeout(refresh, POLL_MILLISECONDS);
  }

  // Trees are fixed in the editor, from where one comes back to this page as it was left.
  document.addEventListener("visibilitychange", () => {
    drawn = "";
    if (!document.hidden) refresh();
  });
  return refresh;
}

/** @param {ConstraintTally} tally */
function summaryOf({ in_force, trees, waiting, skipped, broken, job }) {
  if (!in_force) return t("Once a grammar is in force, every finished tree is checked against it.");
  if (!trees) return t("Finished trees are checked for errors, and there are none yet.");
  const number = (/** @type {number} */ n) => n.toLocaleString("en");
  const checked = number(trees - waiting - skipped);
  return [
    t("Trees that break a constraint: {broken} of {checked}.", { broken: number(broken), checked }),
    waiting && t("Still to check: {n}.", { n: number(waiting) }),
    skipped && t("Too large to check: {n}.", { n: number(skipped) }),
    job?.state === "failed" && job.message,
  ]
    .filter(Boolean)
    .join(" ");
}
