import { currentQuery } from "../address.js";
import { showReady } from "../agreement/ready.js";
import { adjudicate } from "../agreement/settling.js";
import { get } from "../api.js";

/** @type {Project} */
const project = await get("");
const { sentence, labels } = currentQuery();
await (sentence ? adjudicate(project, Number(sentence), labels) : showReady(project));
