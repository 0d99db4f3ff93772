/** The constraint grammar: its text, the trees that break it, and a box to try it in. */

import { get } from "../api.js";
import { byId } from "../dom.js";
import { mountCounts } from "../rules/counts.js";
import { mountTrial } from "../rules/trial.js";
import { mountWriting } from "../rules/writing.js";

const PATH = "rules/constraints/";

/** @type {Project} */
const project = await get("");
const editable = project.may.includes("judge") && !project.frozen;
if ("nsubj" in project.scheme.relations) byId("subject").textContent = "nsubj";
const source = await mountWriting(PATH, editable, () => refreshCounts());
const refreshCounts = mountCounts(PATH, mountTrial(PATH, project, source));
await refreshCounts();
