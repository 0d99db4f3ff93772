/** The list of jobs. Rows stay in place while they run, so that their buttons can be clicked. */

import { send, uploadUrl } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";

const STATE_NAMES = {
  queued: t("Waiting"),
  running: t("Running"),
  done: t("Done"),
  failed: t("Failed"),
  cancelled: t("Cancelled"),
};

let drawn = "";

/** @param {Job} job */
export function isActive(job) {
  return job.state === "queued" || job.state === "running";
}

/**
 * @param {Job[]} jobs
 * @param {boolean} mayManage
 * @param {() => unknown} refresh
 */
export function showJobs(jobs, mayManage, refresh) {
  const list = byId("jobs");
  const shape = JSON.stringify(
    jobs.map((job) => [job.id, job.state, job.cancelling, job.details.stalled]),
  );
  if (shape !== drawn) {
    drawn = shape;
    const empty =
      !jobs.length && html("li", { class: "muted" }, t("Imports and training will show here."));
    fill(list, ...jobs.map((job) => row(job, mayManage, refresh)), empty);
  }
  for (const [index, job] of jobs.entries()) {
    list.children[index].querySelector("progress")?.setAttribute("value", String(job.progress));
    list.children[index].querySelector(".message")?.replaceChildren(job.message);
  }
}

/**
 * @param {Job} job
 * @param {boolean} mayManage
 * @param {() => unknown} refresh
 */
function row(job, mayManage, refresh) {
  /** @type {(label: string, method: "POST" | "DELETE", action: string) => HTMLElement | false} */
  const button = (label, method, action) => {
    const click = () => send(method, `jobs/${job.id}/${action}`).finally(refresh);
    return mayManage && html("button", { class: "small", click }, label);
  };
  const stopped = job.state === "failed" || job.state === "cancelled";
  const { text, faults, stalled, warnings = [] } = job.details;
  const undecided = job.kind === "preview" && job.state === "done";
  const usualName = undecided ? t("Not imported") : STATE_NAMES[job.state];
  const stateName = job.cancelling && isActive(job) ? t("Cancelling") : usualName;
  return html(
    "li",
    { class: "stack job" },
    html(
      "div",
      { class: "row" },
      html("p", { class: "grow" }, job.title),
      html("span", { class: `badge ${undecided ? "warning" : job.state}` }, stateName),
      isActive(job) && !job.cancelling && button(t("Cancel"), "POST", "cancel/"),
      mayManage &&
        (undecided || faults) &&
        html("a", { class: "button small", href: uploadUrl(job.id) }, t("Open")),
    ),
    job.state === "running" && html("progress", { "aria-label": job.title }),
    html(
      "div",
      { class: job.state === "failed" ? "notice bad" : stalled ? "notice warning" : "muted small" },
      html("p", { class: "message" }),
      text && html("code", {}, text),
    ),
    ...warnings.map((warning) => html("p", { class: "notice warning" }, warning)),
    stopped &&
      html(
        "div",
        { class: "row" },
        button(t("Retry"), "POST", "retry/"),
        button(t("Dismiss"), "DELETE", ""),
      ),
  );
}
