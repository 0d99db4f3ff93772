/** The project's files, and the upload of more. */

import { get, projectPath, send, uploadUrl } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { counted } from "../widgets.js";

const KIND_NAMES = {
  treebank: t("Treebank"),
  text: t("Raw text"),
  dictionary: t("Dictionary"),
  tagged: t("Tagged corpus"),
};

/** @type {Project & ProjectSettings} */
const project = await get("");
const mayDelete = project.may.includes("manage") && !project.frozen;

/** @param {CorpusDocument[]} documents */
export function showDocuments(documents) {
  const rows = documents.map(({ id, name, kind, size }) => {
    const annotated = kind === "treebank" || kind === "text";
    const title = annotated
      ? html("a", { href: `${projectPath}sentences/?document=${id}` }, name)
      : name;
    return html(
      "li",
      { class: "row" },
      html("p", { class: "grow" }, title),
      html(
        "span",
        { class: "muted small" },
        counted(size, kind === "dictionary" ? "word" : "sentence"),
      ),
      html("span", { class: "badge" }, KIND_NAMES[kind]),
      mayDelete && deleteButton(id, name),
    );
  });
  fill(
    byId("documents"),
    ...rows,
    !rows.length && html("li", { class: "muted" }, t("No files yet.")),
  );
}

/**
 * @param {number} id
 * @param {string} name
 */
function deleteButton(id, name) {
  const click = async () => {
    if (
      !confirm(
        t("Move “{name}” to the trash? You can restore it under Members → Settings.", { name }),
      )
    )
      return;
    await send("DELETE", `documents/${id}/`);
    location.reload();
  };
  const label = t("Delete “{name}”", { name });
  return html("button", { class: "quiet", "aria-label": label, title: label, click }, "×");
}

export function enableUpload() {
  const zone = byId("drop-zone");
  const input = byId("files", HTMLInputElement);
  const most = { files: Number(input.dataset.files), megabytes: Number(input.dataset.megabytes) };
  /** @param {File[]} files */
  const upload = async (files) => {
    const megabytes = files.reduce((sum, file) => sum + file.size, 0) / 2 ** 20;
    if (files.length === 0) return;
    if (files.length > most.files)
      return toast(t("Zip them: that is more than {files} files.", most));
    if (megabytes > most.megabytes)
      return toast(t("Upload at most {megabytes} MB at a time.", most));
    const body = new FormData();
    body.append("preview", "true");
    for (const file of files) body.append("file", file);
    if (megabytes > 4) toast(t("Sending {files}…", { files: counted(files.length, "file") }));
    const job = await send("POST", "uploads/", body);
    location.assign(uploadUrl(job.id));
  };
  input.addEventListener("change", () => {
    upload([...(input.files ?? [])]);
    input.value = ""; // so that the same file, once mended, can be chosen again
  });
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    upload([...(event.dataTransfer?.files ?? [])]);
  });
}
