import { apiUrl, get } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { counted, fieldsOf, offerDocuments } from "../widgets.js";

const form = byId("export", HTMLFormElement);
let latest = 0;

form.addEventListener("change", preview);
await Promise.all([offerDocuments(), preview()]);

async function preview() {
  const request = ++latest;
  const fields = fieldsOf(form);
  set(byId("download"), { hidden: false, href: null });
  /** @type {{sentences: number, unfinished: number, left_out: number, reasons: string[]}} */
  const { sentences, unfinished, left_out, reasons } = await get("export/report/", fields);
  if (request !== latest) return;
  const nothing = "There is nothing to export. Mark sentences done, or include unfinished ones.";
  fill(
    byId("report"),
    html(
      "p",
      { class: "notice" },
      sentences ? `${counted(sentences, "sentence")} will be exported.` : nothing,
    ),
    unfinished > 0 &&
      html(
        "p",
        { class: "notice warning" },
        `This includes ${counted(unfinished, "sentence")} that nobody has marked done.`,
      ),
    left_out > 0 &&
      html(
        "div",
        { class: "notice warning" },
        `This format cannot hold ${counted(left_out, "sentence")}, which will be left out:`,
        html("ul", {}, ...reasons.map((reason) => html("li", {}, reason))),
      ),
  );
  set(byId("download"), {
    href: sentences > 0 && apiUrl("export/", { ...fields, leave_out: left_out > 0 }),
  });
}
