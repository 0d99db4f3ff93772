import { get, send } from "../api.js";
import { byId, fill } from "../dom.js";
import { enableUpload, showDocuments } from "../overview/files.js";
import { isActive, showJobs } from "../overview/jobs.js";
import { showModel } from "../overview/model.js";
import { nextStep, showProgress } from "../overview/progress.js";
import { showPager } from "../widgets.js";

const PAGE_SIZE = 8;
const POLL_MS = { busy: 600, idle: 5000 };

const mayManage = (await get("")).may.includes("manage");
const pages = { jobs: 1, documents: 1 };
let timer = 0;
let lastStates = "";

if (mayManage) {
  enableUpload();
  byId("train").addEventListener("click", () => send("POST", "models/").finally(refresh));
}
await refresh();

/** Follow the jobs, and redraw the rest whenever one of them starts or ends. */
async function refresh() {
  let busy = false;
  try {
    const jobs = await turnTo("jobs", "job-pager");
    busy = jobs.some(isActive);
    showJobs(jobs, mayManage, refresh);
    const states = JSON.stringify([pages, jobs.map((job) => [job.id, job.state])]);
    if (states !== lastStates) await showProject(busy);
    lastStates = states;
  } finally {
    clearTimeout(timer);
    timer = setTimeout(refresh, busy ? POLL_MS.busy : POLL_MS.idle);
  }
}

/** @param {boolean} busy */
async function showProject(busy) {
  const [project, progress, models, documents] = await Promise.all([
    get(""),
    get("progress/"),
    get("models/", { page_size: 1 }),
    turnTo("documents", "document-pager"),
  ]);
  showProgress(project, progress);
  showDocuments(documents);
  const current = models.results.find((/** @type {StoredModel} */ model) => model.in_use);
  showModel(current);
  const advice = mayManage && !busy && nextStep(progress, Boolean(current));
  fill(byId("next-step"), advice).hidden = !advice;
}

/**
 * @param {keyof typeof pages} list
 * @param {string} pager
 * @returns {Promise<any[]>}
 */
async function turnTo(list, pager) {
  const { count, results } = await get(`${list}/`, {
    page: pages[list],
    page_size: PAGE_SIZE,
  }).catch((error) => {
    pages[list] = 1; // the page may be gone with its last row
    throw error;
  });
  showPager(byId(pager), { count, page: pages[list], size: PAGE_SIZE }, (page) => {
    pages[list] = page;
    return refresh();
  });
  return results;
}
