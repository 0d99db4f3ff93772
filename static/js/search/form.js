/** The search form: its two modes, its filters, and where a request went wrong. */

import { currentQuery, restore } from "../address.js";
import { getAll } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { fieldsOf, offerDocuments, offerLabels } from "../widgets.js";

const form = byId("query", HTMLFormElement);
const request = byId("request", HTMLTextAreaElement);

/**
 * @param {Project} project
 * @param {(fields: Record<string, string>) => unknown} search
 */
export async function mountForm({ scheme }, search) {
  offerLabels(scheme);
  const [head, tag] = ["vt", "VERB"].filter((each) => each in scheme.tags).concat("X");
  const relation = ["dobj", "obj"].find((each) => each in scheme.relations) ?? tag;
  request.placeholder = `pattern { V [${scheme.tag_column}=${head}]; e: V -[${relation}]-> O }`;
  /** @param {boolean} structural */
  const choose = (structural) => {
    showMode(structural);
    if (!structural) return;
    request.value ||= byId("form-request").textContent;
    request.focus();
  };
  byId("form-mode").onclick = () => choose(false);
  byId("request-mode").onclick = () => choose(true);
  byId("go-on").onclick = () => {
    request.value = "";
    choose(true);
  };
  request.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) form.requestSubmit();
  });
  const [members] = await Promise.all([getAll("members/"), offerDocuments()]);
  byId("annotator").append(...members.map(({ username }) => html("option", {}, username)));
  for (const id of ["document", "annotator"])
    byId(id, HTMLSelectElement).value = currentQuery()[id] ?? "";
  // Until now the browser sends the form itself, to the same address.
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    search(fieldsOf(form));
  });
}

/** Make the form say what the address does. */
export function restoreForm() {
  const query = currentQuery();
  form.reset();
  restore(form);
  request.value = query.request ?? "";
  showMode(Boolean(query.request));
}

/** @param {boolean} structural */
function showMode(structural) {
  set(byId("form-fields"), { hidden: structural, disabled: structural });
  set(byId("request-fields"), { hidden: !structural, disabled: !structural });
  set(byId("form-mode"), { "aria-pressed": `${!structural}` });
  set(byId("request-mode"), { "aria-pressed": `${structural}` });
  byId("as-request").hidden = structural || !byId("form-request").textContent;
}

/** @type {(result: SearchResult | null, scheme: Scheme) => void} */
export function showRequest(result, { tag_column }) {
  const text = (byId("request-fields").hidden && result?.request) || "";
  byId("form-request").textContent = text;
  byId("as-request").hidden = !text;
  if (!result) return;
  const keys = [
    ...result.names.flatMap((name) => [tag_column, "form", "lemma"].map((f) => `${name}.${f}`)),
    ...result.edges.flatMap((edge) => [`${edge}.label`, `${edge}.length`]),
    "meta.sent_id",
  ];
  fill(byId("keys"), ...keys.map((value) => html("option", { value })));
}

/** @param {import("../api.js").ApiError | null} fault */
export function showFault(fault) {
  set(request, { "aria-invalid": fault?.details.column ? "true" : null });
  byId("fault").hidden = !fault;
  if (!fault) return;
  const { line, column } = fault.details;
  fill(byId("fault"), html("p", {}, fault.message));
  if (!column) return;
  const lines = request.value.split("\n");
  const letters = [...(lines[line - 1] ?? "")]; // the server counts code points
  const before = letters.slice(0, column - 1).join("");
  const marked = html("mark", { title: t("The error is here") }, letters[column - 1] ?? " ");
  byId("fault").append(
    html("pre", { class: "request" }, before, marked, letters.slice(column).join("")),
  );
  const at = [...lines.slice(0, line - 1), before].join("\n").length;
  request.focus();
  request.setSelectionRange(at, at);
}
