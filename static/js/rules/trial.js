/** The try-it box: parses one sentence with the text as it stands. */

import { ApiError, get, send } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { treeFigure } from "../tree/card.js";
import { onSubmit } from "../widgets.js";
import { mountNetwork } from "./network.js";

const MORE = "more";

/**
 * @param {string} path The grammar's address in the API.
 * @param {Project} project
 * @param {{area: HTMLTextAreaElement, goTo: (line: number) => unknown}} source
 * @returns {(sentence: Sentence) => void} Tries a sentence of the project.
 */
export function mountTrial(path, project, source) {
  const words = byId("words", HTMLInputElement);
  const choice = byId("sentence", HTMLSelectElement);
  const showNetwork = mountNetwork(source.goTo);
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

  onSubmit("try", async () => {
    const given = Number(choice.value) ? { sentence: choice.value } : { words: words.value.trim() };
    if (given.words === "")
      return say("notice warning", t("Type some words, or choose a sentence."));
    say("muted", t("Parsing…"));
    byId("network").hidden = true;
    try {
      /** @type {Trial} */
      const trial = await send("POST", `${path}trial/`, { text: source.area.value, ...given });
      say(trial.failure || trial.stopped ? "notice warning" : "notice", outcomeOf(trial));
      byId("network").hidden = false;
      showNetwork(trial);
      fill(byId("readings"), ...trial.readings.map((each, i) => readingCard(each, i, project)));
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

/** @param {Trial} trial */
function outcomeOf({ count, exact, failure, stopped }) {
  if (failure) {
    const { emptied, ...cause } = failure;
    return emptied
      ? t(
          "No reading is left: “{constraint}” removed the last value of word {word} ({form}).",
          cause,
        )
      : t(
          "No reading is left: after “{constraint}”, no value of word {word} ({form}) fits all the other words.",
          cause,
        );
  }
  if (count === null) return t("The readings were not counted: {cause}.", { cause: stopped ?? "" });
  const n = BigInt(count).toLocaleString("en");
  return exact ? t("Readings: {n}.", { n }) : t("Readings: at least {n}.", { n });
}

/** @type {(reading: Trial["readings"][0], index: number, project: Project) => HTMLElement} */
function readingCard({ tree, needs }, index, project) {
  return html(
    "article",
    { class: "stack" },
    html("h2", {}, t("Reading {n}", { n: index + 1 })),
    treeFigure(tree, project),
    needs.length > 0 && html("p", { class: "muted small" }, needs.join(" · ")),
  );
}
