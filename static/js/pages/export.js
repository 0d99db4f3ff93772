import { addressOf, currentQuery, restore, searchQuery } from "../address.js";
import { apiUrl, get, projectPath, sentenceUrl } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { counted, fieldsOf, offerDocuments, placeOf } from "../widgets.js";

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
  const terms = Object.entries(search).map(([name, typed]) => `${name.replace("_", " ")} ${typed}`);
  fill(
    byId("search"),
    "Only the result of ",
    html("a", { href: `${projectPath}search/${addressOf(search)}` }, "your search"),
    `: ${terms.join("; ")}. `,
    html("a", { href: location.pathname }, "Export without it"),
  ).hidden = terms.length === 0;
}

async function preview() {
  const request = ++latest;
  const fields = fieldsOf(form);
  const query = new URLSearchParams([...searchQuery(search), ...Object.entries(fields)]);
  set(byId("download"), { hidden: false, href: null });
  fill(byId("report"), html("p", { class: "notice raw" }, "Counting…"));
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
  const total = `${counted(sentences, "sentence")} will be exported`;
  const outcome = sentences
    ? `${total}${fields.split && `, in a zip: ${sizes.join(", ")}`}.`
    : "There is nothing to export. Mark sentences done, or include unfinished ones.";
  const marking = omits.includes("comments")
    ? "This format has no comments, so the file cannot mark them."
    : "A comment marks each one.";
  const listed = obstacles.map((obstacle) => {
    const link = html("a", { href: sentenceUrl(obstacle.sentence) }, placeOf(obstacle));
    return html("li", {}, link, `: ${obstacle.cause}`);
  });
  return [
    html("p", { class: "notice" }, outcome),
    unfinished > 0 &&
      warning(
        `This includes ${counted(unfinished, "sentence")} that nobody has marked done.`,
        unreviewed > 0 &&
          ` Unreviewed parser output: ${counted(unreviewed, "sentence")}. ${marking}`,
      ),
    omits.length > 0 &&
      warning(`Of what these trees have, the format leaves out: ${omits.join(", ")}.`),
    left_out > 0 &&
      warning(
        `This format cannot hold ${counted(left_out, "sentence")}, which will be left out:`,
        html("ul", { class: "scrolling" }, ...listed),
        left_out > listed.length && `And ${(left_out - listed.length).toLocaleString("en")} more.`,
      ),
  ];
}
