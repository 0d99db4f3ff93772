/** Saves a grammar's text as versions. What is unsaved stays in the browser until it is. */

import { ApiError, get, projectPath, send } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { mountSource } from "./source.js";
import { mountVersions } from "./versions.js";

/**
 * @param {string} path The grammar's address in the API.
 * @param {boolean} editable
 * @param {() => unknown} onSaved
 * @param {(reading: Proofreading) => unknown} [onRead]
 */
export async function mountWriting(path, editable, onSaved, onRead = () => {}) {
  const source = mountSource(path, onRead);
  const { area } = source;
  const draftKey = `grammar:${area.dataset.user}:${projectPath}${path}`;
  /** @type {WrittenGrammar} */
  let saved = await get(path);
  let parent = saved.number;
  let saving = false;
  const versions = mountVersions(path, () => saved, editable ? restore : null);
  const changed = () => area.value !== saved.text.replace(/\r\n?/g, "\n");

  function show() {
    byId("standing").textContent = changed() ? t("Not saved yet.") : standing(saved);
    set(byId("save"), { hidden: !editable, disabled: !changed() });
    byId("starter").hidden = !editable || !saved.starter || area.value.trim() !== "";
  }

  function keepDraft() {
    try {
      if (changed()) localStorage.setItem(draftKey, JSON.stringify({ parent, text: area.value }));
      else localStorage.removeItem(draftKey);
      return true;
    } catch {
      return false; // storage is full or forbidden
    }
  }

  /** @param {string} text */
  function write(text) {
    area.value = text;
    area.dispatchEvent(new Event("input"));
  }

  async function save() {
    if (saving || !editable || !changed()) return;
    saving = true;
    try {
      saved = await send("PUT", path, { parent, text: area.value });
      byId("conflict").hidden = true;
      if (!changed()) source.draw(saved);
    } catch (error) {
      if (!(error instanceof ApiError && error.code === "stale_version")) throw error;
      saved = await get(path);
      showConflict();
    } finally {
      saving = false;
    }
    parent = saved.number;
    keepDraft();
    show();
    await Promise.all([versions.list(), onSaved()]);
  }

  function showConflict() {
    const { number } = saved;
    fill(
      set(byId("conflict"), { hidden: false }),
      t(
        "Version {number} was saved while you wrote. Your text is still here, unsaved. Save again to put it after that one.",
        { number },
      ),
      " ",
      html(
        "button",
        { class: "plain", click: () => versions.view(number) },
        t("View version {number}", { number }),
      ),
    );
  }

  /** @param {string} text */
  async function restore(text) {
    if (changed() && !confirm(t("Replace the text that you have not saved?"))) return;
    write(text);
    await save();
  }

  area.value = saved.text;
  area.readOnly = !editable;
  area.placeholder = editable ? t("Write the grammar here.") : t("No grammar is written yet.");
  source.draw(saved);
  area.addEventListener("input", () => {
    keepDraft();
    show();
  });
  const draft = editable && storedDraft(draftKey);
  if (draft && draft.text !== saved.text) {
    parent = draft.parent;
    write(draft.text);
  }
  show();
  byId("save").addEventListener("click", save);
  byId("starter").addEventListener("click", () => {
    write(saved.starter ?? "");
    source.goTo(1);
  });
  addEventListener("keydown", (event) => {
    if (event.code !== "KeyS" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save();
  });
  addEventListener("beforeunload", (event) => changed() && !keepDraft() && event.preventDefault());
  return source;
}

/** @type {(key: string) => {parent: number, text: string} | null} */
function storedDraft(key) {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** @param {WrittenGrammar} grammar */
function standing({ number, in_force, fault }) {
  if (!number) return "";
  const force = in_force
    ? t("Version {number} is in force.", { number: in_force })
    : t("No grammar is in force.");
  return fault ? `${t("Version {number} is a draft with an error.", { number })} ${force}` : force;
}
