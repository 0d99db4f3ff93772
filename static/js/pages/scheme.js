import { get, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { showLabels } from "../scheme/labels.js";
import { searchUrl } from "../scheme/links.js";
import { followJob, showRelabellings } from "../scheme/relabellings.js";
import { toast } from "../toast.js";
import { describeProject, onSubmit } from "../widgets.js";

/** @import { Kind, Label } from "../scheme/labels.js" */
/** @typedef {{fingerprint: string, tags: Label[], relations: Label[], unlisted: (Label & {kind: Kind, valid: boolean})[]}} Labels */

/** @type {Kind[]} */
const KINDS = ["tag", "relation"];
const mayEdit = document.getElementById("relabel") !== null;
const unsaved = byId("unsaved");

/** @type {[Project, Labels]} */
let [project, labels] = await Promise.all([get(""), get("scheme/")]);
byId("facts").textContent = describeProject(project);

function changed() {
  byId("save-note").textContent = t("Your changes are not saved yet.");
  unsaved.hidden = false;
}

/** @param {Kind} kind */
function allOf(kind) {
  return [...labels[`${kind}s`], ...labels.unlisted.filter((label) => label.kind === kind)];
}

/** @param {Labels["unlisted"][number]} label */
function stray(label) {
  const { kind, name, uses, entries, valid } = label;
  const click = () => {
    labels[`${kind}s`].push(label);
    labels.unlisted.splice(labels.unlisted.indexOf(label), 1);
    changed();
    show();
  };
  const href = searchUrl({ [kind]: name });
  const count = (uses || entries).toLocaleString("en");
  const listing = { class: "quiet small", click, "aria-label": t("List {label}", { label: name }) };
  return html(
    "span",
    {},
    html("a", { class: valid ? "badge" : "badge bad", href }, `${name} ${count}`),
    mayEdit && html("button", listing, "+"),
  );
}

function show() {
  for (const kind of KINDS) showLabels(kind, labels[`${kind}s`], mayEdit ? changed : null);
  byId("unlisted").hidden = labels.unlisted.length === 0;
  fill(byId("strays"), ...labels.unlisted.map(stray));
  if (!mayEdit) return;
  const groups = KINDS.map((kind) => {
    const movable = allOf(kind).filter(({ fixed, fresh }) => !fixed && !fresh);
    const options = movable.map(({ name, uses }) =>
      html("option", { value: `${kind} ${name}` }, `${name} (${uses.toLocaleString("en")})`),
    );
    return html("optgroup", { label: kind === "tag" ? t("Tags") : t("Relations") }, ...options);
  });
  fill(byId("old"), html("option", { value: "" }, "–"), ...groups);
}

/** @param {Labels} saved */
function reset(saved) {
  labels = saved;
  unsaved.hidden = true;
  show();
}

async function reload() {
  const saved = await get("scheme/");
  if (unsaved.hidden) reset(saved);
}

function chosen() {
  const [kind, ...name] = byId("old", HTMLSelectElement).value.split(" ");
  const label = /** @type {Kind} */ (kind || "tag");
  return { label, old: name.join(" "), new: byId("new", HTMLInputElement).value.trim() };
}

document.getElementById("relabel")?.addEventListener("input", ({ target }) => {
  const wanted = chosen();
  const others = allOf(wanted.label).filter(({ name }) => name !== wanted.old);
  if (target === byId("old"))
    fill(byId("targets"), ...others.map(({ name }) => html("option", { value: name })));
  const merging = others.some(({ name }) => name === wanted.new);
  byId("apply").textContent = merging ? t("Merge") : t("Rename");
});
onSubmit("relabel", async (_, form) => {
  if (!unsaved.hidden) return toast(t("Save or discard your changes first."));
  await send("POST", "relabellings/", chosen());
  form.reset();
  await followJob(mayEdit, reload);
});
onSubmit("labels", async () => {
  try {
    reset(await send("PUT", "scheme/", labels));
    toast(t("Saved"));
  } catch (error) {
    byId("save-note").textContent = /** @type {Error} */ (error).message;
  }
});
byId("discard").addEventListener("click", async () => reset(await get("scheme/")));
addEventListener("beforeunload", (event) => unsaved.hidden || event.preventDefault());

show();
await showRelabellings(mayEdit, reload);
