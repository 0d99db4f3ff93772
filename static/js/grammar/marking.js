/** Marking a rule right or wrong, and the list of those marked. */

import { addressOf, currentQuery, pageByAddress } from "../address.js";
import { get, projectPath, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { when } from "../widgets.js";

const MARKS_A_PAGE = 50;

/** @param {boolean | null} right */
export function markBadge(right) {
  const name = right ? t("Right") : t("Wrong");
  return right !== null && html("span", { class: `badge ${right ? "done" : "bad"}` }, name);
}

/**
 * @param {Project} project
 * @param {Rule} rule
 */
export function showMarking(project, rule) {
  /** @type {(right: boolean, label: string) => HTMLElement} */
  const button = (right, label) => {
    const pressed = rule.right === right;
    const id = `mark-${right}`;
    const click = async () => {
      const mark = { form: rule.form, right: pressed ? null : right };
      showMarking(project, await send("PUT", `grammar/rules/${rule.id}/`, mark));
      byId(id).focus();
    };
    const title = pressed && t("Press again to take the mark away");
    const tone = right ? "done" : "bad";
    return html("button", { id, class: tone, "aria-pressed": `${pressed}`, title, click }, label);
  };
  const wrong = rule.right === false || rule.right_for_tag === false;
  fill(
    byId("marking"),
    ...(project.may.includes("judge")
      ? [button(true, t("This rule is right")), button(false, t("This rule is wrong"))]
      : [markBadge(rule.right)]),
    html("p", { class: "muted small grow", role: "status" }, consequence(rule)),
    wrong && html("a", { href: `${projectPath}errors/?kind=rejected` }, t("Open the queue")),
  );
}

/** @param {Rule} rule */
function consequence({ form, right, right_for_tag }) {
  if (form && right_for_tag === false) return t("It is marked wrong for every word with this tag.");
  if (right === false)
    return t("Its sentences are flagged now. It stops supporting the parser at the next training.");
  return right && t("The queue of errors no longer calls it rare.");
}

export async function showMarked() {
  const { page } = currentQuery();
  /** @type {Page<Verdict>} */
  const { count, results } = await get("grammar/marks/", { page, page_size: MARKS_A_PAGE });
  byId("title").textContent = t("Marked rules");
  const rows = results.map(({ rule, head, form, text, right, author, created }) =>
    html(
      "a",
      { class: "sentence-row", href: addressOf({ head, form, rule }) },
      html("code", { class: "grow" }, text),
      html("span", { class: "muted small" }, `${author} · ${when(created)}`),
      markBadge(right),
    ),
  );
  const none = t("No rule is marked yet. A linguist marks one on its own page.");
  fill(byId("results"), ...rows, !count && html("p", { class: "empty" }, none));
  byId("results").className = "card list flush";
  pageByAddress(count, MARKS_A_PAGE);
}
