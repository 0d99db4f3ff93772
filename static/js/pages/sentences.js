import { currentQuery, go, pageByAddress, restore } from "../address.js";
import { get, projectPath, sentenceUrl } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { counted, fieldsOf, offerDocuments, placeOf, statusBadge } from "../widgets.js";

const PAGE_SIZE = 50;
const query = currentQuery();
const filters = byId("filters", HTMLFormElement);
filters.addEventListener("change", () => go(fieldsOf(filters)));

/** @type {[Page<Sentence>, Project, void]} */
const [{ count, results }, project] = await Promise.all([
  get("sentences/", { ...query, page_size: PAGE_SIZE }),
  get(""),
  offerDocuments(),
]);
restore(filters);
byId("count").textContent = counted(count, "sentence");
fill(byId("sentences"), ...results.map(row), count === 0 && emptyState());
pageByAddress(count, PAGE_SIZE);

/** @param {Sentence} sentence */
function row(sentence) {
  const link = html(
    "a",
    { class: "sentence-row", href: sentenceUrl(sentence.id) },
    html(
      "span",
      { class: "sentence-text grow", dir: "auto", lang: project.language },
      sentence.text,
    ),
    html("span", { class: "muted small" }, placeOf(sentence)),
    sentence.flagged && html("span", { class: "badge bad" }, t("Flagged")),
    sentence.wrong_rule && html("span", { class: "badge bad" }, t("Wrong rule")),
    statusBadge(sentence.status),
  );
  return html("li", {}, link);
}

function emptyState() {
  if (query.status || query.document || query.flagged || query.wrong_rule)
    return html("li", { class: "empty" }, t("No sentence fits these filters."));
  return html(
    "li",
    { class: "empty" },
    html("h2", {}, t("No sentences yet")),
    html("p", {}, t("They come from treebanks and raw text, which an admin uploads.")),
    html("a", { class: "button", href: projectPath }, t("Go to the overview")),
  );
}
