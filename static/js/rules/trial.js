/** The try-it box: parses one sentence with the text as it stands. */

import { ApiError, get, send } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { onSubmit } from "../widgets.js";

const MORE = "more";

/**
 * @param {string} path The grammar's address in the API.
 * @param {HTMLTextAreaElement} area
 * @param {TrialView} view
 * @returns {(sentence: Sentence) => void} Tries a sentence of the project.
 */
export function mountTrial(path, area, view) {
  const words = byId("words", HTMLInputElement);
  const choice = byId("sentence", HTMLSelectElement);
  /** @type {(tone: string, text: string) => unknown} */
  const say = (tone, text) => fill(set(byId("outcome"), { class: tone }), text);
  /** @param {Sentence} sentence */
  const option = ({ id, text }) => html("option", { value: id }, [...text].slice(0, 70).join(""));
  let pages = 0;

  async function offerMore() {
    /** @type {Page<Sentence>} */
    const { results, next } = await get("sentences/", { page: ++pages, page_size: 200 });
    choice.querySelector(`[value=${MORE}]`)?.remove();
    choice.append(...results.filter(({ status }) => status !== "raw").map(option));
    if (next) choice.append(html("option", { value: MORE }, t("More sentences…")));
  }

  onSubmit("try", async ({ n }) => {
    const given = Number(choice.value) ? { sentence: choice.value } : { words: words.value.trim() };
    if (given.words === "")
      return say("notice warning", t("Type some words, or choose a sentence."));
    say("muted", t("Parsing…"));
    view.frame.hidden = true;
    try {
      const trial = await send("POST", `${path}trial/`, { text: area.value, n, ...given });
      view.frame.hidden = false;
      const { failed, outcome } = view.show(trial);
      say(failed ? "notice warning" : "notice", outcome);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      say("notice bad", error.message);
    }
  });
  words.addEventListener("input", () => {
    choice.value = "";
  });
  choice.addEventListener("change", async () => {
    if (choice.value !== MORE) return;
    const first = choice.selectedIndex;
    await offerMore();
    choice.selectedIndex = first;
  });
  offerMore();
  return (sentence) => {
    if (!choice.querySelector(`[value="${sentence.id}"]`)) choice.add(option(sentence), 1);
    choice.value = String(sentence.id);
    byId("run").click();
    byId("trying").scrollIntoView();
  };
}
