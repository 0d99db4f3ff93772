/** Interactive disambiguation: each pin is a constraint, and this shows what the grammar leaves. */

import { ApiError, send } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { setRelation, setTag } from "./edits.js";
import { attach } from "./heads.js";
import { attempt } from "./keys.js";
import { nameOf } from "./string.js";

/** @typedef {import("./state.js").EditorState} EditorState */
/** @typedef {{tags: string[], arcs: {head: number, relations: string[]}[]}} Left */
/** @typedef {{constraint: string, word: number, emptied: boolean, as_root: boolean}} Failure */
/** @typedef {{readings: number, exact: boolean, words: Left[], failure: Failure | null}} Answer */

const PAUSE = 250;
const MOST_VALUES = 8;

/** @param {EditorState} state */
export function mountRemaining(state) {
  if (!state.hasGrammar || !state.mayAnnotate) return;
  const section = byId("remaining");
  let timer = 0;
  let asking = false;
  /** One request at a time. An answer about any version but the newest is dropped. */
  const ask = async () => {
    const { version } = state.work;
    if (asking || !state.hasGrammar) return;
    asking = true;
    /** @type {Left[]} */
    let words = [];
    let summary = "";
    try {
      const { tree, pins } = version;
      const path = `sentences/${state.sentence.id}/remaining/`;
      /** @type {Answer | null} */
      const answer = tree.words.length ? await send("POST", path, { tree, pins }) : null;
      if (answer && !answer.failure) words = answer.words;
      if (answer) summary = summarise(answer, tree, state.scheme);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.code === "no_grammar") state.update({ hasGrammar: false });
      else summary = error.message;
    } finally {
      asking = false;
    }
    if (state.work.version !== version) return askSoon();
    byId("readings").textContent = summary;
    set(section, { hidden: !summary, "aria-busy": "false" });
    state.update({ remaining: { version, words } });
  };
  const askSoon = () => {
    set(section, { "aria-busy": "true" });
    clearTimeout(timer);
    timer = setTimeout(ask, PAUSE);
  };
  state.follow(
    () => [state.work],
    () => set(section, { hidden: true }),
  );
  state.follow(() => [state.work.version], askSoon);
  state.follow(
    () => [state.remaining, state.selected, state.editable],
    () => fill(byId("remaining-values"), ...rows(state)),
  );
}

/**
 * The selected word's, under all the heads that it may still have.
 * @param {EditorState} state
 */
export function relationsLeft({ left }) {
  return [...new Set(left?.arcs.flatMap(({ relations }) => relations))];
}

/** @type {(answer: Answer, tree: Tree, scheme: Scheme) => string} */
function summarise({ readings, exact, failure }, tree, scheme) {
  if (!failure) {
    const count = readings.toLocaleString("en", readings < 1e9 ? {} : { notation: "scientific" });
    return exact
      ? t("Readings left: {count}", { count })
      : t("Readings left: at least {count}", { count });
  }
  const { constraint } = failure;
  const names = { constraint, word: `${failure.word} (${nameOf(tree, scheme, failure.word)})` };
  if (failure.as_root)
    return t(
      "No reading is left: “{constraint}” ruled out word {word}, the last possible root.",
      names,
    );
  return failure.emptied
    ? t("No reading is left: “{constraint}” removed the last value of word {word}.", names)
    : t(
        "No reading is left: after “{constraint}”, no value of word {word} fits the others.",
        names,
      );
}

/** @param {EditorState} state */
function rows(state) {
  const { left, selected: id, scheme } = state;
  if (!left) return [];
  /** @type {(title: string, values: [string, () => void][]) => HTMLElement} */
  const row = (title, values) => {
    const chips = values.slice(0, MOST_VALUES).map(([name, choose]) => {
      const click = () => {
        byId("canvas").focus();
        attempt(choose);
      };
      return html(
        "button",
        { class: "chip", disabled: !state.editable, click },
        html("bdi", {}, name),
      );
    });
    const count = values.length - MOST_VALUES;
    return html(
      "div",
      { class: "chips", role: "group", "aria-label": title },
      html("span", { class: "muted small" }, title),
      ...chips,
      count > 0 && html("span", { class: "muted small" }, t("and {count} more", { count })),
    );
  };
  const nearest = left.arcs
    .map(({ head }) => head)
    .sort((a, b) => (a && Math.abs(a - id)) - (b && Math.abs(b - id)));
  /** @type {(head: number) => string} */
  const headName = (head) => `${head || ""} ${nameOf(state.tree, scheme, head)}`.trim();
  /** @type {(tree: Tree, aspect: "tag" | "relation") => void} */
  const choose = (tree, aspect) => state.edit(tree, { pin: [[id, [aspect]]] });
  return [
    row(
      t("Heads left"),
      nearest.map((head) => [headName(head), () => attach(state, id, head)]),
    ),
    row(
      t("Relations left"),
      relationsLeft(state).map((label) => [
        label,
        () => choose(setRelation(state.tree, id, label), "relation"),
      ]),
    ),
    row(
      t("Tags left"),
      left.tags.map((tag) => [tag, () => choose(setTag(state.tree, scheme, id, tag), "tag")]),
    ),
  ];
}
