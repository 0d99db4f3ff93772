import { get, projectPath, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { isActive } from "../overview/jobs.js";
import { countsOf, fileCard } from "../upload/file.js";
import { counted } from "../widgets.js";

const POLL_MS = 300;
const id = byId("upload").dataset.job;
const path = `uploads/${id}/`;
const importButton = byId("import", HTMLButtonElement);
/** @type {Map<UploadedFile, string>} Splits that were corrected here, and are not yet sent. */
const corrections = new Map();
/** Whether the button says that something will be left out. */
let skipping = false;

importButton.addEventListener("click", importAll);
byId("discard").addEventListener("click", discard);
addEventListener("beforeunload", (event) => corrections.size > 0 && event.preventDefault());
await show();

async function importAll() {
  if (corrections.size > 0) {
    await change(async () => {});
    if (skipping || importButton.disabled) return; // what is unreadable has to be seen first
  }
  await send("POST", `${path}import/`, { skip_unreadable: skipping });
  location.replace(projectPath);
}

async function discard() {
  if (isActive(await get(`jobs/${id}/`))) {
    await send("POST", `jobs/${id}/cancel/`);
    await ended();
  }
  await send("DELETE", `jobs/${id}/`);
  corrections.clear();
  location.replace(projectPath);
}

/** @param {() => Promise<unknown>} request It makes the server preview the upload again. */
async function change(request) {
  importButton.disabled = byId("previews").inert = true;
  try {
    for (const [file, split] of corrections) {
      const choice = { format: "paragraphs", encoding: file.encoding, split };
      await send("PUT", `${path}files/${file.id}/`, choice);
      corrections.delete(file);
      await ended();
    }
    await request();
    await show();
  } catch (error) {
    importButton.disabled = false; // the cards stay, with whatever was typed in them
    throw error;
  } finally {
    byId("previews").inert = false;
  }
}

/** @returns {Promise<Job>} */
async function ended() {
  for (;;) {
    /** @type {Job} */
    const job = await get(`jobs/${id}/`);
    if (!isActive(job)) return job;
    fill(
      byId("summary"),
      html("p", {}, job.message || t("Waiting for the worker…")),
      html("progress", { value: job.progress, "aria-label": job.title }),
    );
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

async function show() {
  const job = await ended();
  if (job.kind === "import" && job.state === "done") return location.replace(projectPath);
  /** @type {{files: UploadedFile[]}} */
  const { files } = await get(path);
  const previews = files.flatMap(({ preview }) => preview ?? []);
  const readable = previews.filter(({ error }) => !error);
  const complete = previews.length === files.length;
  const refused = previews.length - readable.length;
  skipping = refused > 0 || previews.some(({ unreadable }) => unreadable > 0);

  const stopped = t("The preview did not finish. {reason} Retry it on the overview.", {
    reason: job.message,
  });
  const advice = readable.length
    ? t("Import the rest without what is unreadable, or discard this upload and mend the file.")
    : t("Nothing can be imported. Try another format or encoding, or mend the file.");
  const totals = [
    counted(readable.length, "file"),
    countsOf(readable),
    refused > 0 && counted(refused, "unreadable file"),
  ];
  fill(
    byId("summary"),
    readable.length > 0 && html("p", {}, totals.filter(Boolean).join(" · ")),
    (skipping || !complete) && html("p", { class: "notice bad" }, complete ? advice : stopped),
  );
  importButton.textContent = skipping ? t("Import the rest") : t("Import");
  importButton.disabled = !complete || readable.length === 0;
  fill(byId("previews"), ...files.map((file) => card(file, files.length > 1)));
}

/**
 * @param {UploadedFile} file
 * @param {boolean} hasOthers
 */
function card(file, hasOthers) {
  const address = `${path}files/${file.id}/`;
  return (
    file.preview &&
    fileCard(file, file.preview, {
      reread: (choice) => change(() => send("PUT", address, choice)),
      correct: (split) => corrections.set(file, split),
      leaveOut: hasOthers && (() => change(() => send("DELETE", address))),
    })
  );
}
