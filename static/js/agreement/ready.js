/** The list of sentences that await adjudication. */

import { addressOf, currentQuery, go, pageByAddress } from "../address.js";
import { get, send } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { counted, placeOf } from "../widgets.js";

/** @typedef {{sentence: Sentence, annotators: string[], disagreements: number}} CaseRow */

const PAGE_SIZE = 20;

/** @param {Project} project */
export async function showReady(project) {
  const accept = byId("accept", HTMLButtonElement);
  accept.addEventListener("click", async () => {
    accept.disabled = true;
    const { sentences } = await send("POST", "adjudications/unanimous/").finally(() => {
      accept.disabled = false;
    });
    toast(t("Approved: {sentences}.", { sentences: counted(sentences, "sentence") }));
    await list(project);
  });
  await list(project);
  byId("ready").hidden = false;
}

/** @param {Project} project */
async function list(project) {
  const { page } = currentQuery();
  /** @type {[Page<CaseRow>, {sentences: number}]} */
  const [{ count, results }, unanimous] = await Promise.all([
    get("adjudications/", { page, page_size: PAGE_SIZE }).catch((error) => {
      if (page && error.code === "not_found") go({}); // its last sentence was settled
      throw error;
    }),
    get("adjudications/unanimous/"),
  ]);
  byId("count").textContent = counted(count, "sentence");
  const label = t("Approve the {n} on which all agree", { n: unanimous.sentences });
  fill(set(byId("accept"), { hidden: !unanimous.sentences }), label);
  const first = results.find((row) => row.disagreements) ?? results[0];
  set(byId("start"), { hidden: !first, href: addressOf({ sentence: first?.sentence.id }) });
  const none = t("Nothing to adjudicate. A sentence comes here once all its annotators are done.");
  const rows = results.map((row) => caseRow(row, project));
  fill(byId("cases"), ...(count ? rows : [html("li", { class: "empty" }, none)]));
  pageByAddress(count, PAGE_SIZE);
}

/**
 * @param {CaseRow} row
 * @param {Project} project
 */
function caseRow({ sentence, annotators, disagreements: n }, { language }) {
  const verdict = [t("All agree"), t("1 disagreement")][n] ?? t("{n} disagreements", { n });
  const link = html(
    "a",
    { class: "sentence-row", href: addressOf({ sentence: sentence.id }) },
    html(
      "div",
      { class: "grow" },
      html("p", { class: "sentence-text", dir: "auto", lang: language }, sentence.text),
      html("p", { class: "muted small" }, `${placeOf(sentence)} · ${annotators.join(", ")}`),
    ),
    html("span", { class: `badge ${n ? "warning" : "done"}` }, verdict),
  );
  return html("li", {}, link);
}
