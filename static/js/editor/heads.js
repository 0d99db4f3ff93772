/** Choosing a head: each word gets a key or two, by its place, and the root gets 0. */

import { t } from "../language.js";
import { Refusal, setHead, subtree } from "./edits.js";

/** @typedef {import("./state.js").EditorState} EditorState */

const KEYS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ123456789"];

/**
 * The keys of the root and of that many words. None starts another, and none is longer than two.
 * @param {number} count
 */
export function headKeys(count) {
  const prefixes = Math.max(0, Math.ceil((count - KEYS.length) / (KEYS.length - 1)));
  const singles = KEYS.slice(0, KEYS.length - prefixes);
  const pairs = KEYS.slice(singles.length).flatMap((first) => KEYS.map((second) => first + second));
  return ["0", ...singles, ...pairs].slice(0, count + 1);
}

/**
 * The selected word's likeliest heads, but for the one that it has and those under it.
 * @param {EditorState} state
 */
export function likelyHeads({ choices, tree, selected, word }) {
  const below = subtree(tree, selected);
  return (choices[selected - 1]?.heads ?? []).filter(([id]) => id !== word?.head && !below.has(id));
}

/**
 * The badges to draw while a head is being chosen. A head that the grammar rules out has none,
 * though its key and a click still work.
 * @param {EditorState} state
 */
export function headHints({ headKeys: typed, tree, selected, choices, left, pins }) {
  /** @type {Map<number, {key: string, probability?: number}>} */
  const hints = new Map();
  if (typed === null) return hints;
  const below = subtree(tree, selected);
  const likely = new Map(choices[selected - 1]?.heads);
  const open = new Set(pins[selected]?.includes("head") ? [] : left?.arcs.map(({ head }) => head));
  for (const [id, key] of headKeys(tree.words.length).entries()) {
    if (!below.has(id) && key.startsWith(typed) && (!open.size || open.has(id)))
      hints.set(id, { key, probability: likely.get(id) });
  }
  return hints;
}

/**
 * @param {EditorState} state
 * @param {number} id
 * @param {number} head
 */
export function attach(state, id, head) {
  try {
    state.edit(setHead(state.tree, state.scheme, id, head), { pin: [[id, ["head"]]], select: id });
  } finally {
    if (state.headKeys !== null) state.update({ headKeys: null });
  }
}

/**
 * @param {EditorState} state
 * @param {string} code
 */
export function typeHead(state, code) {
  if (code === "Escape" || code === "Backspace") return state.update({ headKeys: null });
  const keys = headKeys(state.tree.words.length);
  const typed = state.headKeys + code.slice(-1);
  const head = code === "Enter" ? (likelyHeads(state)[0]?.[0] ?? -1) : keys.indexOf(typed);
  if (head >= 0) return attach(state, state.selected, head);
  if (!keys.some((key) => key.startsWith(typed))) throw new Refusal(t("No word has that key."));
  state.update({ headKeys: typed });
}
