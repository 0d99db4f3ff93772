/** Edits, as functions from a tree to a new tree. What they do not name, they keep. */

import { t } from "../language.js";
import { withTag } from "../scheme.js";
import { withText } from "./text.js";

/** An edit that cannot be made. Its message says why. */
export class Refusal extends Error {}

/**
 * The ids of a word and of all that hangs under it.
 * @param {Tree} tree
 * @param {number} id
 */
export function subtree(tree, id) {
  const found = new Set([id]);
  for (const head of found) {
    for (const [index, word] of tree.words.entries()) if (word.head === head) found.add(index + 1);
  }
  return found;
}

/**
 * A new root takes the old root as its dependent, so that a tree keeps a single one.
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {number} id
 * @param {number | null} head
 * @returns {Tree}
 */
export function setHead(tree, scheme, id, head) {
  if (head === id) throw new Refusal(t("A word cannot be its own head."));
  if (head && subtree(tree, id).has(head)) {
    const [word, below] = [id, head].map((each) => tree.words[each - 1].form);
    throw new Refusal(
      t("That would make a cycle: “{below}” hangs under “{word}”. Move “{below}” first.", {
        word,
        below,
      }),
    );
  }
  const root = scheme.root_relation;
  /** @type {(word: Word, head: number | null) => Word} */
  const attach = (word, head) => {
    const relation = head === 0 ? root : word.relation === root ? "_" : word.relation;
    return word.head === head ? word : { ...word, head, relation };
  };
  const words = tree.words.map((word, index) => {
    if (index + 1 === id) return attach(word, head);
    return head === 0 && word.head === 0 ? attach(word, id) : word;
  });
  return { ...tree, words };
}

/** @type {(tree: Tree, scheme: Scheme, id: number, tag: string) => Tree} */
export const setTag = (tree, scheme, id, tag) =>
  withWord(tree, id, withTag(scheme, tree.words[id - 1], cleanLabel(tag)));

/** @type {(tree: Tree, id: number, relation: string) => Tree} */
export const setRelation = (tree, id, relation) =>
  withWord(tree, id, { ...tree.words[id - 1], relation: cleanLabel(relation) });

/**
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {number} id
 * @param {"lemma" | "upos" | "xpos" | "feats" | "misc"} name
 * @param {string} typed
 */
export function setCell(tree, scheme, id, name, typed) {
  const clean = { lemma: cleanCell, misc: cleanCell, feats: cleanFeatures };
  const value = (name === "upos" || name === "xpos" ? cleanLabel : clean[name])(typed);
  return withText(tree, withWord(tree, id, { ...tree.words[id - 1], [name]: value }), scheme);
}

/**
 * @param {Tree} tree
 * @param {string} suffix
 * @returns {Tree}
 */
export function extendSentId(tree, suffix) {
  /** @param {string} line */
  const extend = (line) => (/^#\s*sent_id\s*=/.test(line) ? line.trimEnd() + suffix : line);
  return { ...tree, comments: tree.comments?.map(extend) };
}

/** @type {(tree: Tree, id: number, word: Word) => Tree} */
export const withWord = (tree, id, word) => ({ ...tree, words: tree.words.with(id - 1, word) });

/** @type {(form: string) => Word} */
export const blankRow = (form) => ({
  form,
  lemma: "_",
  upos: "_",
  xpos: "_",
  feats: "_",
  head: null,
  relation: "_",
  deps: "_",
  misc: "_",
});

/** @type {(typed: string) => string} Pasted text may have tabs and line ends, which no cell can. */
export const cleanCell = (typed) =>
  typed.replace(/[\p{Cc}\p{Cs}\u2028\u2029]+/gu, " ").trim() || "_";

/** @param {string} typed */
export function cleanForm(typed) {
  if (!/[^\s\p{Cc}\p{Cs}]/u.test(typed)) throw new Refusal(t("A word cannot be empty."));
  return cleanCell(typed);
}

/** @param {string} typed */
export function cleanLabel(typed) {
  const label = cleanCell(typed);
  if (/\s/.test(label)) throw new Refusal(t("A label cannot contain a space."));
  return label;
}

/**
 * In the alphabetical order that CoNLL-U asks for.
 * @param {string} typed
 */
export function cleanFeatures(typed) {
  const features = cleanCell(typed)
    .split(/[|\s]+/)
    .filter(Boolean);
  /** @type {(feature: string) => string} */
  const key = (feature) => feature.toLowerCase();
  return features.sort((a, b) => (key(a) < key(b) ? -1 : 1)).join("|") || "_";
}
