import { apiUrl, get, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { isActive, showJobs } from "../overview/jobs.js";
import { origin } from "../overview/model.js";
import { showEncoderChoice, showEncoderStatus } from "../parser/encoder.js";
import { showRelated } from "../parser/related.js";
import { counted, showPager } from "../widgets.js";

const PAGE_SIZE = 20;
const POLL_MS = { busy: 800, idle: 10000 };

const { may } = await get("");
let page = 1;
let timer = 0;
let drawn = "";

if (may.includes("manage")) {
  const chooser = byId("file", HTMLInputElement);
  byId("train").addEventListener("click", () => send("POST", "models/").finally(refresh));
  byId("choose").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", async () => {
    const body = new FormData();
    for (const file of chooser.files ?? []) body.append("file", file);
    chooser.value = "";
    if (body.has("file")) await send("POST", "models/upload/", body).finally(refresh);
  });
}
await Promise.all([
  refresh(),
  showEncoderChoice(may.includes("manage")),
  showRelated(may.includes("manage")),
]);

async function refresh() {
  let busy = false;
  try {
    const [jobs, models, { trees_to_go }] = await Promise.all([
      get("jobs/", { page_size: 10 }),
      get("models/", { page, page_size: PAGE_SIZE }),
      get("models/retraining/"),
    ]);
    /** @type {Job[]} */
    const ours = jobs.results.filter((/** @type {Job} */ job) =>
      ["train", "score", "preannotate"].includes(job.kind),
    );
    const shown = ours.filter((job, index) => isActive(job) || (!index && job.state === "failed"));
    busy = shown.some(isActive);
    byId("activity").hidden = !shown.length;
    showJobs(shown, may.includes("manage"), refresh);
    fill(
      byId("retraining"),
      trees_to_go === null
        ? t("It is trained only when you ask.")
        : t("Trees to finish before the next training: {n}.", { n: Math.max(1, trees_to_go) }),
    );
    if (drawn !== JSON.stringify(models)) showModels(models);
    drawn = JSON.stringify(models);
    if (page === 1 && !busy) await showEncoderStatus(models.results[0]);
  } finally {
    clearTimeout(timer);
    timer = setTimeout(refresh, busy ? POLL_MS.busy : POLL_MS.idle);
  }
}

/** @param {Page<StoredModel>} models */
function showModels({ count, results }) {
  const headings = [
    ...[t("Model"), t("Held out"), t("Words"), t("Tags"), "UAS", "LAS"],
    ...[t("LAS from right tags"), t("Actions")],
  ];
  const head = html("tr", {}, ...headings.map((name) => html("th", { scope: "col" }, name)));
  const empty = t(
    "No model yet. Finish ten trees and train one, upload one, or start from a related treebank.",
  );
  fill(
    byId("models"),
    count ? html("table", {}, head, ...results.map(row)) : html("p", { class: "empty" }, empty),
  );
  showPager(byId("pager"), { count, page, size: PAGE_SIZE }, (turned) => {
    page = turned;
    return refresh();
  });
}

/** @param {StoredModel} model */
function row(model) {
  const { raw, tagged } = model.scores;
  const scores = [raw?.Words, raw?.Tags, raw?.UAS, raw?.LAS, tagged?.LAS];
  const use = () => send("POST", `models/${model.id}/use/`).finally(refresh);
  const usable = model.size > 0 && !model.in_use && !model.foreign_labels.length;
  const href = apiUrl(`models/${model.id}/file/`);
  return html(
    "tr",
    {},
    html(
      "th",
      { scope: "row" },
      `${origin(model)} `,
      model.in_use && html("span", { class: "badge done" }, t("In use")),
      ...remarks(model).map((remark) => html("p", { class: "muted small" }, remark)),
    ),
    html("td", {}, counted(model.scored_on, "tree")),
    ...scores.map((score) => html("td", {}, score?.toFixed(1) ?? "–")),
    html(
      "td",
      {},
      usable &&
        may.includes("manage") &&
        html("button", { class: "small", click: use }, t("Use this one")),
      " ",
      model.size > 0 &&
        may.includes("export") &&
        html("a", { class: "button small", href }, t("Download")),
    ),
  );
}

/** @param {StoredModel} model */
function remarks({ adopted, rival_score, foreign_labels, size, encoder, related }) {
  return [
    encoder !== "" && t("With the encoder {encoder}.", { encoder }),
    related > 0 && t("Related treebanks: {n}.", { n: related }),
    !adopted &&
      rival_score !== null &&
      t("Not adopted: the model in use had LAS {score} on the same trees.", {
        score: rival_score.toFixed(1),
      }),
    foreign_labels.length > 0 &&
      t("It gives labels that the scheme lacks: {labels}.", { labels: foreign_labels.join(", ") }),
    !size && t("Its file is no longer kept."),
  ].filter((remark) => typeof remark === "string");
}
