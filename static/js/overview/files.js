/** The project's files, and the upload of more. */

import { projectPath, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { toast } from "../toast.js";
import { counted } from "../widgets.js";

const KIND_NAMES = {
  treebank: "Treebank",
  text: "Raw text",
  dictionary: "Dictionary",
  tagged: "Tagged corpus",
};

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
    );
  });
  fill(byId("documents"), ...rows, !rows.length && html("li", { class: "muted" }, "No files yet."));
}

/** @param {() => unknown} refresh */
export function enableUpload(refresh) {
  const zone = byId("drop-zone");
  const input = byId("files", HTMLInputElement);
  const options = byId("upload-options", HTMLFormElement);
  /** @param {File[]} files */
  const upload = async (files) => {
    for (const file of files) {
      const body = new FormData(options);
      body.append("file", file);
      if (file.size > 2 ** 22) toast(`Sending ${file.name}…`);
      await send("POST", "uploads/", body).catch((error) =>
        toast(`${file.name}: ${error.message}`),
      );
      refresh();
    }
  };
  options.addEventListener("submit", (event) => event.preventDefault());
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
