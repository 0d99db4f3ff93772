/** The renames and merges that have been made, each with its undo. */

import { get, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { sentenceNotice } from "../search/batches.js";
import { counted, showPager, when } from "../widgets.js";

const PAGE_SIZE = 3;
const POLL = 700;
let timer = 0;
let wasRunning = false;

/** @param {{job: Job | null}} batch */
function isRunning({ job }) {
  return job?.state === "queued" || job?.state === "running";
}

/**
 * @param {boolean} mayEdit
 * @param {() => unknown} ended Called when a job has ended, and the labels have changed.
 */
export async function showRelabellings(mayEdit, ended, page = 1) {
  /** @type {Page<any>} */
  const { count, results } = await get("relabellings/", { page, page_size: PAGE_SIZE });
  const again = (to = page) => showRelabellings(mayEdit, ended, to);

  /** @type {(name: string, path: string, body?: object) => HTMLElement | false} */
  const button = (name, path, body) => {
    const click = () => send("POST", path, body).then(() => followJob(mayEdit, ended, page));
    return mayEdit && html("button", { class: "small", click }, name);
  };

  /** @param {any} batch */
  const entry = (batch) => {
    const { id, label, old, merge, phase, job, size, spared, spared_count } = batch;
    const running = isRunning(batch);
    const stopped = !running && (phase === "applying" || phase === "undoing");
    const about = [
      merge ? t("Merge") : t("Rename"),
      counted(size, "sentence"),
      batch.author,
      when(batch.created),
    ];
    return html(
      "li",
      { class: "stack job" },
      html(
        "div",
        { class: "row" },
        html("code", { class: "grow" }, `${old} → ${batch.new}`),
        html("span", { class: "muted small" }, about.join(" · ")),
        stopped && html("span", { class: "badge bad" }, t("Stopped part way")),
        stopped &&
          phase === "applying" &&
          button(t("Resume"), "relabellings/", { label, old, new: batch.new }),
        phase === "undone"
          ? html("span", { class: "badge" }, t("Undone"))
          : !running && button(t("Undo"), `relabellings/${id}/undo/`),
      ),
      running && html("progress", { value: job.progress, "aria-label": job.title }),
      job?.state === "failed" && html("p", { class: "notice bad" }, job.message),
      sentenceNotice(
        `${t("Edited since, and so left as they are:")} ${counted(spared_count, "sentence")}`,
        spared.map((/** @type {Sentence} */ sentence) => ({ sentence })),
      ),
    );
  };

  byId("relabelling").hidden = !mayEdit && count === 0;
  fill(byId("batches"), ...results.map(entry));
  showPager(byId("batch-pager"), { count, page, size: PAGE_SIZE }, again);
  const running = results.some(isRunning);
  if (wasRunning && !running) ended();
  wasRunning = running;
  clearTimeout(timer);
  if (running) timer = setTimeout(again, POLL);
}

/**
 * After starting one, which may have ended by the time that the list is read.
 * @param {boolean} mayEdit
 * @param {() => unknown} ended
 */
export function followJob(mayEdit, ended, page = 1) {
  wasRunning = true;
  return showRelabellings(mayEdit, ended, page);
}
