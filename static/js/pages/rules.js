/** A written grammar of either kind: its text, how it does on the trees, and a box to try it in. */

import { get } from "../api.js";
import { byId } from "../dom.js";
import { mountCounts } from "../rules/counts.js";
import { mountCoverage } from "../rules/coverage.js";
import { mountExpansion } from "../rules/expansion.js";
import { mountParses } from "../rules/parses.js";
import { mountReadings } from "../rules/readings.js";
import { mountTrial } from "../rules/trial.js";
import { mountValencies } from "../rules/valencies.js";
import { mountWriting } from "../rules/writing.js";

const { kind } = byId("rules").dataset;
const path = `rules/${kind}/`;

/** @type {Project} */
const project = await get("");
const editable = project.may.includes("judge") && !project.frozen;
await (kind === "phrases" ? mountPhrases() : mountConstraints());

async function mountConstraints() {
  if ("nsubj" in project.scheme.relations) byId("subject").textContent = "nsubj";
  const { area, goTo } = await mountWriting(path, editable, () => refresh());
  const refresh = mountCounts(path, mountTrial(path, area, mountReadings(project, goTo)));
  await refresh();
}

async function mountPhrases() {
  const { area } = await mountWriting(path, editable, () => refresh(), mountExpansion(path));
  const trySentence = mountTrial(path, area, mountParses(project));
  const showValencies = mountValencies(path, editable, () => refresh());
  const refresh = mountCoverage(path, editable, trySentence, showValencies);
  await refresh();
}
