/** Starts the search for errors, follows it, and says how old its list is. */

import { get, send } from "../api.js";
import { byId, set } from "../dom.js";
import { t } from "../language.js";
import { isActive } from "../overview/jobs.js";
import { when } from "../widgets.js";

const POLL_MILLISECONDS = 700;

/**
 * @param {() => unknown} onEnd Called when a search has ended.
 * @returns {() => Promise<Survey>} Fetches the state and shows it.
 */
export function mountSurvey(onEnd) {
  const button = document.getElementById("look");
  let timer = 0;
  let awaited = false;
  const refresh = async () => {
    /** @type {Survey} */
    const survey = await get("suspects/survey/");
    const { trees, created, outdated } = survey;
    const job = [survey.job, survey.checking].find((each) => each && isActive(each));
    const active = Boolean(job);
    byId("survey").textContent = job ? job.message || t("Waiting") : age(survey);
    set(byId("surveying"), { hidden: !active, value: job?.progress });
    if (button)
      set(button, {
        disabled: (active && job === survey.job) || !trees,
        class: (outdated || !created) && "primary",
      });
    clearTimeout(timer);
    if (active) timer = setTimeout(refresh, POLL_MILLISECONDS);
    const ended = awaited && !active;
    awaited = active;
    if (ended) onEnd();
    return survey;
  };
  button?.addEventListener("click", async () => {
    await send("POST", "suspects/survey/");
    awaited = true;
    await refresh();
  });
  return refresh;
}

/** @param {Survey} survey */
function age({ created, outdated, job, checking }) {
  for (const each of [job, checking]) if (each?.state === "failed") return each.message;
  if (!created) return "";
  const time = when(created);
  return outdated
    ? t("Listed {time}. Trees have changed since then, so look again for new errors.", { time })
    : t("Listed {time}.", { time });
}
