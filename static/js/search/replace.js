/** Replace: what to set on the ticked matches, and its preview. */

import { currentQuery, searchQuery } from "../address.js";
import { send } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { tagOf, withTag } from "../scheme.js";
import { treeFigure } from "../tree/card.js";
import { counted, onSubmit, placeOf, showPager } from "../widgets.js";
import { sentenceNotice, showBatches } from "./batches.js";
import { openSheet } from "./sheet.js";

const PAGE_SIZE = 20;

/** @param {boolean} open */
function showPanel(open) {
  byId("replace").hidden = !open;
  byId("results").classList.toggle("ticking", open);
  set(byId("open-replace"), { "aria-expanded": `${open}` });
}

/** @type {(result: SearchResult | null, project: Project) => void} */
export function offerReplace(result, { may }) {
  const names = result?.count ? result.names : [];
  const possible = !!result?.count && may.includes("replace");
  const title = t("Search on one word, or with a request that names its words.");
  set(byId("open-replace"), {
    hidden: !possible,
    disabled: !names.length,
    title: !names.length && title,
  });
  if (!names.length) showPanel(false);
  for (const id of ["node", "head"]) {
    const select = byId(id, HTMLSelectElement);
    const { value } = select;
    const none = id === "head" && html("option", { value: "" }, t("As it is"));
    fill(select, none, ...names.map((name) => html("option", { selected: name === value }, name)));
  }
}

/**
 * @param {Project} project
 * @param {import("./ticks.js").Ticks} ticks
 * @param {() => Promise<unknown>} refresh Searches again.
 */
export async function mountReplace(project, ticks, refresh) {
  if (!project.may.includes("replace")) return;
  byId("open-replace").onclick = () => showPanel(Boolean(byId("replace").hidden));
  byId("tick-all").onclick = () => ticks.reset(true);
  byId("tick-none").onclick = () => ticks.reset(false);
  onSubmit("replace", async ({ node, ...typed }) => {
    const values = Object.entries(typed).flatMap(([name, value]) =>
      value.trim() ? [[name, value.trim()]] : [],
    );
    const intent = { node, ...Object.fromEntries(values), ...ticks.choice };
    /** @type {ReplacePlan} */
    const plan = await send("POST", `replacements/preview/?${searchQuery(currentQuery())}`, intent);
    const request = currentQuery().request || byId("form-request").textContent;
    const set = values.map(([name, value]) => `${node}.${name} = ${value}`).join(", ");
    const description = [...`${set} · ${request.replace(/\s+/g, " ")}`].slice(0, 300).join("");
    preview(plan, project, async () => {
      const steps = plan.steps.map(({ sentence, stamp, edits }) => {
        return { sentence: sentence.id, stamp, edits };
      });
      const { refused } = await send("POST", "replacements/", { description, steps });
      fill(byId("refused"), sentenceNotice(t("These were not changed:"), refused));
      byId("batches", HTMLDetailsElement).open = true;
      showPanel(false);
      await Promise.all([showBatches(refresh), refresh()]);
    });
  });
  await showBatches(refresh);
}

/** @type {(plan: ReplacePlan, project: Project, apply: () => Promise<void>) => void} */
function preview({ steps, refused, unchanged, more }, project, apply) {
  const list = html("div", { class: "steps stack" });
  const pager = html("div", { class: "pager" });
  /** @param {number} page */
  const turn = (page) => {
    const shown = steps.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
    const notice = page === 1 && sentenceNotice(t("These will not be changed:"), refused);
    fill(list, notice, ...shown.map((step) => stepCard(step, project))).scrollTop = 0;
    showPager(pager, { count: steps.length, page, size: PAGE_SIZE }, turn);
  };
  const click = async () => {
    confirm.disabled = true;
    await apply().finally(() => sheet.close());
  };
  const label = t("Change {sentences}", { sentences: counted(steps.length, "sentence") });
  const confirm = html("button", { class: "primary", disabled: !steps.length, click }, label);
  const already = { sentences: counted(unchanged, "sentence") };
  turn(1);
  const sheet = openSheet(
    t("Preview"),
    more &&
      html(
        "p",
        { class: "notice warning" },
        t("These are all that one batch can take. Replace again for the rest."),
      ),
    unchanged > 0 && html("p", { class: "muted" }, t("Already so: {sentences}.", already)),
    list,
    html("div", { class: "row spread" }, confirm, pager),
  );
}

/** @type {(step: ReplaceStep, project: Project) => HTMLElement} */
function stepCard({ sentence, edits, before }, project) {
  const { scheme } = project;
  const words = [...before.words];
  /** @param {Word["head"]} head */
  const named = (head = null) => (head ? words[head - 1].form : head === 0 ? t("root") : "_");
  const lines = edits.map(({ word: id, tag, relation, head }) => {
    const old = words[id - 1];
    const tagged = tag ? withTag(scheme, old, tag) : old;
    words[id - 1] = { ...tagged, relation: relation ?? old.relation, head: head ?? old.head };
    const changes = [
      tag && `${t("Tag")} ${tagOf(scheme, old)} → ${tag}`,
      relation && `${t("Relation")} ${old.relation} → ${relation}`,
      head !== null && `${t("Head")} ${named(old.head)} → ${named(head)}`,
    ];
    return html("p", {}, html("strong", {}, old.form), `: ${changes.filter(Boolean).join(", ")}`);
  });
  return html(
    "section",
    { class: "card" },
    html("p", { class: "muted small", dir: "auto" }, `${placeOf(sentence)} · ${sentence.text}`),
    ...lines,
    treeFigure({ ...before, words }, project, { differs: edits.map(({ word }) => word) }),
  );
}
