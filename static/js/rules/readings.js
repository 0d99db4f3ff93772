/** What a constraint grammar makes of a sentence: its network, and its readings. */

import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { treeFigure } from "../tree/card.js";
import { mountNetwork } from "./network.js";

/**
 * @param {Project} project
 * @param {(line: number) => unknown} goTo
 * @returns {TrialView}
 */
export function mountReadings(project, goTo) {
  const showNetwork = mountNetwork(goTo);
  /** @param {Trial} trial */
  function show(trial) {
    showNetwork(trial);
    fill(byId("readings"), ...trial.readings.map((each, i) => readingCard(each, i, project)));
    return { failed: Boolean(trial.failure || trial.stopped), outcome: outcomeOf(trial) };
  }
  return { frame: byId("network"), show };
}

/** @param {Trial} trial */
function outcomeOf({ count, exact, failure, stopped }) {
  if (failure) {
    const { emptied, ...cause } = failure;
    return emptied
      ? t(
          "No reading is left: “{constraint}” removed the last value of word {word} ({form}).",
          cause,
        )
      : t(
          "No reading is left: after “{constraint}”, no value of word {word} ({form}) fits all the other words.",
          cause,
        );
  }
  if (count === null) return t("The readings were not counted: {cause}.", { cause: stopped ?? "" });
  const n = BigInt(count).toLocaleString("en");
  return exact ? t("Readings: {n}.", { n }) : t("Readings: at least {n}.", { n });
}

/** @type {(reading: Trial["readings"][0], index: number, project: Project) => HTMLElement} */
function readingCard({ tree, needs }, index, project) {
  return html(
    "article",
    { class: "stack" },
    html("h2", {}, t("Reading {n}", { n: index + 1 })),
    treeFigure(tree, project),
    needs.length > 0 && html("p", { class: "muted small" }, needs.join(" · ")),
  );
}
