/** The DIG viewer: from a head to its rules, and from a rule to its word orders and sentences. */

import { currentQuery, go, restore } from "../address.js";
import { get, getAll } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { mountHeads } from "../grammar/heads.js";
import { showMarked } from "../grammar/marking.js";
import { showRules, showUses } from "../grammar/rules.js";
import { t } from "../language.js";
import { isActive } from "../overview/jobs.js";
import { fieldsOf } from "../widgets.js";

const query = currentQuery();
/** @type {[Project, Head[], Page<Job>]} */
const [project, tags, jobs] = await Promise.all([get(""), getAll("grammar/heads/"), get("jobs/")]);

if (jobs.results.some((job) => job.kind === "grammar" && isActive(job))) {
  const notice = `${t("Recent trees are still being added.")} `;
  fill(byId("updating"), notice, html("a", { href: location.href }, t("Refresh"))).hidden = false;
}
byId(tags.length ? "browser" : "no-grammar").hidden = false;

const filters = byId("filters", HTMLFormElement);
for (const relation of Object.keys(project.scheme.relations).sort())
  byId("relation").append(html("option", {}, relation));
restore(filters);
filters.addEventListener("change", () =>
  go({ ...query, ...fieldsOf(filters), page: "", order: "" }),
);
filters.hidden = Boolean(query.marked);
for (const label of filters.querySelectorAll("label"))
  label.hidden = label.className !== (query.rule ? "of-uses" : "of-rules");

if (tags.length) {
  const show = query.marked ? showMarked : query.rule ? showUses : showRules;
  await Promise.all([mountHeads(project, tags), show(project)]);
}
