import { currentQuery, go, pageByAddress, restore } from "../address.js";
import { get, sentenceUrl } from "../api.js";
import { byId, html } from "../dom.js";
import { t } from "../language.js";
import { replaceThreads, subjectOf, threadCard } from "../review/thread.js";
import { counted, fieldsOf, placeOf } from "../widgets.js";

const PAGE_SIZE = 20;
const { show, page } = currentQuery();
const filters = byId("filters", HTMLFormElement);
restore(filters);
filters.addEventListener("change", () => go(fieldsOf(filters)));

/** @type {Project} */
const project = await get("");
await list();

async function list() {
  const resolved = show === "all" ? null : show === "resolved";
  /** @type {Page<Thread>} */
  const { count, results } = await get("threads/", { resolved, page, page_size: PAGE_SIZE }).catch(
    (error) => {
      if (page && error.code === "not_found") go({ show }); // its last thread was resolved
      throw error;
    },
  );
  byId("count").textContent = counted(count, "thread");
  const none = t("No threads here. Start one in the editor, on a sentence or a word.");
  replaceThreads(
    byId("threads"),
    count ? results.map(card) : [html("p", { class: "card empty" }, none)],
  );
  pageByAddress(count, PAGE_SIZE);
}

/** @param {Thread} thread */
function card(thread) {
  const { sentence } = thread;
  const heading = html(
    "div",
    {},
    html(
      "a",
      {
        class: "sentence-text",
        href: sentenceUrl(sentence.id),
        dir: "auto",
        lang: project.language,
      },
      sentence.text,
    ),
    html(
      "p",
      { class: "muted small" },
      html("bdi", {}, subjectOf(thread)),
      ` · ${placeOf(sentence)}`,
    ),
  );
  return html("div", { class: "card" }, threadCard(thread, project, { heading, changed: list }));
}
