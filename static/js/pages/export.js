import { addressOf, currentQuery, restore, searchQuery } from "../address.js";
import { apiUrl, get, projectPath, sentenceUrl } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { counted, fieldsOf, offerDocuments, placeOf } from "../widgets.js";

/** @type {Record<string, string>} */
const TERMS = {
  words: t("words"),
  tags: t("tags"),
  relations: t("relations"),
  without_words: t("without words"),
  without_tags: t("without tags"),
  without_relations: t("without relations"),
  status: t("status"),
  text: t("Text contains"),
  request: t("Grew request"),
  annotator: t("Annotator"),
  by: t("Group by"),
  then_by: t("Then by"),
  cell: "=",
  one_word: t("On one word"),
};

const form = byId("export", HTMLFormElement);
const search = Object.fromEntries(
  Object.entries(currentQuery()).filter(([name]) => !form.elements.namedItem(name)),
);
let latest = 0;

showSearch();
await offerDocuments();
restore(form);
form.addEventListener("change", preview);
await preview();

function showSearch() {
  const terms = Object.entries(search).map(([name, typed]) =>
    name === "one_word" ? TERMS[name] : `${TERMS[name] ?? name} ${typed}`,
  );
  fill(
    byId("search"),
    t("Only the result of"),
    " ",
    html("a", { href: `${projectPath}search/${addressOf(search)}` }, t("your search")),
    `: ${terms.join("; ")}. `,
    html("a", { href: location.pathname }, t("Export without it")),
  ).hidden = terms.length === 0;
}

async function preview() {
  const request = ++latest;
  const fields = fieldsOf(form);
  const query = new URLSearchParams([...searchQuery(search), ...Object.entries(fields)]);
  set(byId("download"), { hidden: false, href: null });
  fill(byId("report"), html("p", { class: "notice raw" }, t("Counting…")));
  /** @type {ExportReport} */
  const report = await get("export/report/", query);
  if (request !== latest) return;
  fill(byId("report"), ...notices(report, fields));
  query.set("leave_out", String(report.left_out > 0));
  set(byId("download"), { href: report.sentences > 0 && apiUrl("export/", query) });
}

/**
 * @param {ExportReport} report
 * @param {Record<string, string>} fields
 */
function notices({ sentences, unfinished, unreviewed, parts, left_out, obstacles, omits }, fields) {
  /** @type {(...children: (Node | string | false)[]) => HTMLElement} */
  const warning = (...children) => html("div", { class: "notice warning" }, ...children);
  const sizes = ["train", "dev", "test"].map((p) => `${p} ${(parts[p] ?? 0).toLocaleString("en")}`);
  const values = { sentences: counted(sentences, "sentence"), parts: sizes.join(", ") };
  const total = fields.split
    ? t("{sentences} will be exported, in a zip: {parts}.", values)
    : t("{sentences} will be exported.", values);
  const outcome = sentences
    ? total
    : t("There is nothing to export. Mark sentences done, or include unfinished ones.");
  const marking = omits.includes("comments")
    ? t("This format has no comments, so the file cannot mark them.")
    : t("A comment marks each one.");
  const listed = obstacles.map((obstacle) => {
    const link = html("a", { href: sentenceUrl(obstacle.sentence) }, placeOf(obstacle));
    return html("li", {}, link, `: ${obstacle.cause}`);
  });
  return [
    html("p", { class: "notice" }, outcome),
    unfinished > 0 &&
      warning(
        t("This includes {sentences} that nobody has marked done.", {
          sentences: counted(unfinished, "sentence"),
        }),
        unreviewed > 0 &&
          ` ${t("Unreviewed parser output: {sentences}.", { sentences: counted(unreviewed, "sentence") })} ${marking}`,
      ),
    omits.length > 0 &&
      warning(
        t("Of what these trees have, the format leaves out: {parts}.", { parts: omits.join(", ") }),
      ),
    left_out > 0 &&
      warning(
        t("This format cannot hold {sentences}, which will be left out:", {
          sentences: counted(left_out, "sentence"),
        }),
        html("ul", { class: "scrolling" }, ...listed),
        left_out > listed.length &&
          t("And {n} more.", { n: (left_out - listed.length).toLocaleString("en") }),
      ),
  ];
}
