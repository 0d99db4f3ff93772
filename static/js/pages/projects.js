import { currentQuery, pageByAddress } from "../address.js";
import { get, send } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { listTrash } from "../people/trash.js";
import { describeProject, onSubmit, ROLE_NAMES } from "../widgets.js";

const PAGE_SIZE = 24;

/** @param {Project} project */
const addressOf = (project) => `/projects/${project.id}/`;

onSubmit("new-project", async (fields) => {
  location.assign(
    addressOf(await send("POST", "/projects/", { ...fields, scheme: fields.scheme || null })),
  );
});

const opener = document.getElementById("open-archive");
if (opener) {
  const input = byId("archive", HTMLInputElement);
  opener.addEventListener("click", () => input.click());
  input.addEventListener("change", async () => {
    const body = new FormData();
    body.set("file", input.files?.[0] ?? "");
    input.value = ""; // so that the same file can be chosen again
    set(opener, { disabled: true });
    fill(byId("opening"), t("Opening the archive…"));
    await send("POST", "/projects/archive/", body).then(
      (project) => location.assign(addressOf(project)),
      (error) => fill(byId("opening"), error.message),
    );
    set(opener, { disabled: false });
  });
}

const sample = document.getElementById("load-sample");
sample?.addEventListener("click", async () => {
  set(sample, { disabled: true });
  const project = await send("POST", "/projects/sample/").finally(() =>
    set(sample, { disabled: false }),
  );
  location.assign(addressOf(project));
});

/** @type {Page<Project & ProjectSettings>} */
const { count, results } = await get("/projects/", { ...currentQuery(), page_size: PAGE_SIZE });
const tiles = results.map((project) =>
  html(
    "a",
    { class: "card", href: addressOf(project) },
    html(
      "div",
      { class: "row" },
      html("h2", { class: "grow", dir: "auto" }, project.name),
      project.frozen && html("span", { class: "badge in_progress" }, t("Frozen")),
      html("span", { class: "badge" }, ROLE_NAMES[project.role]),
    ),
    html("p", { class: "muted small" }, describeProject(project)),
  ),
);
fill(byId("projects"), ...tiles);
document.getElementById("no-projects")?.toggleAttribute("hidden", count > 0);
pageByAddress(count, PAGE_SIZE);

const deleted = await listTrash("/trash/", (project) => location.assign(addressOf(project)));
byId("trash-card").hidden = deleted === 0;
