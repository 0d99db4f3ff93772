import { get, getAll, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { prose } from "../scheme/guidelines.js";
import { onSubmit, when } from "../widgets.js";

const PAUSE = 300;
const text = byId("text", HTMLTextAreaElement);
const versions = byId("version", HTMLSelectElement);
let shown = await get("guidelines/");
let parent = shown.number;
let timer = 0;

/** @param {import("../scheme/guidelines.js").Markup[]} content */
function show(content) {
  const none = html("p", { class: "empty" }, t("There are no guidelines yet."));
  fill(byId("content"), content.length ? prose(content) : none);
}

/** @param {boolean} editing */
function setEditing(editing) {
  clearTimeout(timer);
  byId("writing").hidden = !editing;
  byId("reading-tools").hidden = editing;
  byId("conflict").hidden = true;
  byId("panes").classList.toggle("columns", editing);
  show(shown.content);
  (editing ? text : document.getElementById("edit"))?.focus();
}

function isUnsaved() {
  return !byId("writing").hidden && text.value !== shown.text;
}

async function listVersions() {
  const options = (await getAll("guidelines/versions/")).map(({ number, author, created }) =>
    html("option", { value: number }, `${number} · ${author} · ${when(created)}`),
  );
  fill(versions, ...options).hidden = options.length === 0;
  versions.value = shown.number;
}

async function preview() {
  const draft = text.value;
  const { content } = await send("POST", "guidelines/preview/", { text: draft });
  if (draft === text.value && !byId("writing").hidden) show(content);
}

/** The draft stays. The other version is shown, and saving again replaces it knowingly. */
async function showConflict() {
  const theirs = await get("guidelines/");
  parent = theirs.number;
  const message = t(
    "{author} saved the version below meanwhile. Copy what you need into your text, then save again.",
    { author: theirs.author },
  );
  const copy = html("textarea", { readonly: true, rows: 8, "aria-label": message }, theirs.text);
  fill(byId("conflict"), html("p", {}, message), copy).hidden = false;
}

versions.addEventListener("change", async () => {
  shown = await get(`guidelines/versions/${versions.value}/`);
  show(shown.content);
});
text.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(preview, PAUSE);
});
document.getElementById("edit")?.addEventListener("click", () => {
  text.value = shown.text;
  setEditing(true);
});
byId("cancel").addEventListener("click", () => {
  if (isUnsaved() && !confirm(t("Discard your changes?"))) return;
  text.value = shown.text;
  location.reload(); // for any version that was saved meanwhile
});
addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
onSubmit("writing", async () => {
  try {
    shown = await send("PUT", "guidelines/", { parent, text: text.value });
  } catch (error) {
    if (/** @type {any} */ (error).code === "stale_guidelines") return showConflict();
    throw error;
  }
  parent = shown.number;
  setEditing(false);
  await listVersions();
});

show(shown.content);
document.getElementById("edit")?.removeAttribute("disabled");
await listVersions();
