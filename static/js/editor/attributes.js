/** The attribute editor: all that is said of the selected word. */

import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { tagOf } from "../scheme.js";
import { setCell, setRelation, setTag } from "./edits.js";
import { setArcs } from "./enhanced.js";
import { attach, likelyHeads } from "./heads.js";
import { attempt } from "./keys.js";
import { aboutLabel, mountPicker, percent } from "./picker.js";
import { withoutPins } from "./pins.js";
import { relationsLeft } from "./remaining.js";
import { nameOf } from "./string.js";

/** @typedef {import("./state.js").EditorState} EditorState */

/** @param {EditorState} state */
export function mountAttributes(state) {
  const { scheme } = state;
  mountLabel(state, "tag", {
    read: (word) => tagOf(scheme, word),
    write: (tag) => setTag(state.tree, scheme, state.selected, tag),
  });
  mountLabel(state, "relation", {
    read: (word) => word.relation ?? "_",
    write: (relation) => setRelation(state.tree, state.selected, relation),
  });
  const otherTag = scheme.tag_column === "upos" ? "xpos" : "upos";
  byId("other-tag-name").textContent = otherTag.toUpperCase();
  mountCell(state, "other-tag", otherTag);
  for (const name of /** @type {const} */ (["lemma", "feats", "misc", "deps"]))
    mountCell(state, name, name);

  state.follow(
    () => [state.work.version, state.selected, state.choices, state.editable],
    () => {
      const { word, tree } = state;
      byId("no-word").hidden = Boolean(word);
      set(byId("attributes"), { hidden: !word, disabled: !state.editable });
      if (!word) return;
      byId("word").textContent = nameOf(tree, scheme, state.selected);
      byId("head").textContent = nameOf(tree, scheme, word.head);
      fill(byId("likely-heads"), ...headButtons(state));
      fill(byId("pins"), ...pinButtons(state));
    },
  );
}

/** @param {EditorState} state */
function headButtons(state) {
  const likely = likelyHeads(state).filter(([, share]) => share >= 0.01);
  return likely.slice(0, 3).map(([head, share]) => {
    const click = () => {
      byId("canvas").focus();
      attempt(() => attach(state, state.selected, head));
    };
    const name = html("bdi", {}, nameOf(state.tree, state.scheme, head));
    return html(
      "button",
      { class: "chip", click },
      name,
      html("span", { class: "share" }, percent(share)),
    );
  });
}

/** @param {EditorState} state */
function pinButtons(state) {
  const names = { word: t("word"), tag: t("tag"), head: t("head"), relation: t("relation") };
  const buttons = (state.pins[state.selected] ?? []).map((aspect) => {
    const click = () => {
      byId("canvas").focus();
      state.setPins(withoutPins(state.pins, state.selected, [aspect]));
    };
    const label = t("Release the pin: {aspect}", { aspect: names[aspect] });
    return html(
      "button",
      { class: "chip", "aria-label": label, title: label, click },
      `${names[aspect]} ×`,
    );
  });
  return buttons.length ? [html("span", { class: "muted small" }, t("Pinned")), ...buttons] : [];
}

/**
 * @param {EditorState} state
 * @param {"tag" | "relation"} name
 * @param {{read: (word: Word) => string, write: (label: string) => Tree}} label
 */
function mountLabel(state, name, { read, write }) {
  const input = byId(name, HTMLInputElement);
  const labels = state.scheme[`${name}s`];
  const offer = mountPicker(name, {
    labels,
    likely: () => state.choices[state.selected - 1]?.[`${name}s`] ?? [],
    // Tags are left unmarked: a word may always have one that the dictionary lacks.
    left: () =>
      name === "relation" && !state.pins[state.selected]?.includes(name)
        ? relationsLeft(state)
        : [],
    pick: (label) =>
      attempt(() =>
        state.edit(write(label), { pin: label === "_" ? [] : [[state.selected, [name]]] }),
      ),
  });
  const show = () => {
    const value = state.word ? read(state.word).replace(/^_$/, "") : "";
    input.placeholder = value;
    if (document.activeElement !== input) input.value = value;
    byId(`${name}-about`).textContent = value && aboutLabel(labels, value);
  };
  input.addEventListener("blur", show);
  state.follow(() => [state.word], show);
  state.follow(() => [state.choices, state.left], offer);
}

/**
 * What is typed counts on Enter, and on leaving the field in any way but Escape.
 * @param {EditorState} state
 * @param {string} id
 * @param {"lemma" | "upos" | "xpos" | "feats" | "misc" | "deps"} name
 */
function mountCell(state, id, name) {
  const input = byId(id, HTMLInputElement);
  /** @type {{work: unknown, word: number} | null} Whose cell is being typed. */
  let typing = null;
  const show = () => {
    typing = null;
    input.value = (state.word?.[name] ?? "").replace(/^_$/, "");
  };
  const commit = () => {
    if (typing?.work !== state.work) return;
    const { tree, scheme } = state;
    const { word } = typing;
    state.edit(
      name === "deps"
        ? setArcs(tree, word, input.value)
        : setCell(tree, scheme, word, name, input.value),
    );
    show();
  };
  const leave = () => attempt(commit).then(show);
  input.addEventListener("input", () => {
    typing ??= { work: state.work, word: state.selected };
  });
  input.addEventListener("blur", leave);
  addEventListener("beforeunload", leave, true);
  input.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") show();
    if (key !== "Enter") return;
    attempt(() => {
      commit();
      byId("canvas").focus();
    });
  });
  state.follow(
    () => [state.word],
    () => typing || show(),
  );
}
