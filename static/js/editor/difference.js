/** How two analyses of a sentence differ, even where they split it differently. */

import { tagOf } from "../scheme.js";
import { sharedEnds } from "./text.js";

/** @typedef {"word" | "tag" | "head" | "relation"} Aspect */

/**
 * Each word's place among the sentence's code points, white space not counted.
 * @param {Tree} tree
 */
export function spansOf(tree) {
  let end = 0;
  return tree.words.map(({ form }) => {
    const start = end;
    end += [...form.replace(/\s/g, "")].length;
    return { start, end };
  });
}

/** @type {(tree: Tree) => string[]} */
export const formsOf = (tree) => tree.words.map(({ form }) => form);

/** @type {(tree: Tree) => string} */
const lettersOf = (tree) => formsOf(tree).join("").replace(/\s/g, "");

/**
 * For each id of `tree`, 0 included, the id of the same word in `other`, if it has it.
 * @param {Tree} tree
 * @param {Tree} other
 * @returns {(number | undefined)[]}
 */
export function counterparts(tree, other) {
  if (lettersOf(tree) === lettersOf(other)) {
    const ids = new Map(spansOf(other).map(({ start, end }, i) => [`${start}-${end}`, i + 1]));
    return [0, ...spansOf(tree).map(({ start, end }) => ids.get(`${start}-${end}`))];
  }
  const [start, end] = sharedEnds(formsOf(tree), formsOf(other));
  const growth = other.words.length - tree.words.length;
  const ids = tree.words.map((_, index) => {
    if (index < start || !growth) return index + 1;
    return index >= tree.words.length - end ? index + 1 + growth : undefined;
  });
  return [0, ...ids];
}

/**
 * The words of `tree` that `other` analyses differently, by id, and in what.
 * @param {Tree} tree
 * @param {Tree} other
 * @param {Scheme} scheme
 */
export function differences(tree, other, scheme) {
  const ids = counterparts(tree, other);
  /** @type {Map<number, Aspect[]>} */
  const found = new Map();
  for (const [index, word] of tree.words.entries()) {
    const twin = other.words[(ids[index + 1] ?? 0) - 1];
    /** @type {Aspect[]} */
    const aspects = twin?.form === word.form ? [] : ["word"];
    if (twin && tagOf(scheme, word) !== tagOf(scheme, twin)) aspects.push("tag");
    if (twin && (word.head ? ids[word.head] : word.head) !== twin.head) aspects.push("head");
    if (twin && word.relation !== twin.relation) aspects.push("relation");
    if (aspects.length) found.set(index + 1, aspects);
  }
  return found;
}

/**
 * Whether two JSON values are equal, whatever the order of their keys.
 * @param {any} one
 * @param {any} other
 * @returns {boolean}
 */
export function same(one, other) {
  if (one === other) return true;
  if (!one || !other || typeof one !== "object" || typeof other !== "object") return false;
  const keys = Object.keys(one);
  return (
    keys.length === Object.keys(other).length && keys.every((key) => same(one[key], other[key]))
  );
}
