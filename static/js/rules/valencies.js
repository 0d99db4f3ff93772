/** Chooses where the valency filter's frames come from. */

import { ApiError, get, send } from "../api.js";
import { byId, fill, set } from "../dom.js";
import { t } from "../language.js";

/**
 * @param {string} path The grammar's address in the API.
 * @param {boolean} editable
 * @param {() => unknown} onChanged
 * @returns {() => Promise<void>} Fetches the choice and shows it.
 */
export function mountValencies(path, editable, onChanged) {
  const choice = byId("origin", HTMLSelectElement);
  const input = byId("lexicon", HTMLInputElement);
  let choosing = false; // a file, which a refresh must not interrupt
  /** @type {(tone: string, text: string) => unknown} */
  const say = (tone, text) => fill(set(byId("valency"), { class: `${tone} small` }), text);

  async function show() {
    const { origin, file_name, words } = await get(`${path}valencies/`);
    if (choosing) return;
    choice.value = origin;
    choice.disabled = !editable;
    input.hidden = !editable || origin !== "lexicon";
    const listed = t("Words with frames: {n}.", { n: words.toLocaleString("en") });
    /** @type {Record<string, string>} */
    const notes = {
      off: t("A filter drops the trees in which a word has the wrong complements."),
      trees: `${listed} ${t("They come from the same trees that coverage is measured on, so expect less of new sentences.")}`,
      lexicon: `${file_name} · ${listed}`,
    };
    say("muted", notes[origin]);
  }

  /** @param {object} body */
  async function store(body) {
    try {
      await send("PUT", `${path}valencies/`, body);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      return say("notice bad", error.message);
    }
    choosing = false;
    await onChanged();
  }

  choice.addEventListener("change", () => {
    choosing = choice.value === "lexicon";
    input.hidden = !choosing;
    if (!choosing) return store({ origin: choice.value });
    say(
      "muted",
      t("A frame a line: word or word/tag, then its complements’ relations, or - for none."),
    );
  });
  input.addEventListener("change", () => {
    const body = new FormData();
    body.set("origin", "lexicon");
    for (const file of input.files ?? []) body.set("file", file);
    input.value = "";
    return store(body);
  });
  return show;
}
