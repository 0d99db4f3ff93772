/** What there is to draw of a tree, whichever view draws it. */

import { isComplement, isSpace, tagOf } from "../scheme.js";

/**
 * @typedef {object} Mark
 * @property {("word" | "tag" | "head" | "relation")[]} [pins]
 * @property {boolean} [moved]
 * @property {boolean} [differs]
 * @property {boolean} [doubtful]
 * @property {boolean} [commented]
 * @property {string} [problem]
 */
/** @typedef {{key: string, probability?: number}} Hint */
/** @typedef {{head: string, relation: string}} EnhancedArc */
/**
 * @typedef {object} Details
 * @property {string} id As CoNLL-U writes it.
 * @property {number} [empty] An empty node's place in the tree's list of them.
 * @property {EnhancedArc[]} [enhanced] Only the arcs that add to the basic one.
 * @property {Mark} [mark]
 * @property {Hint} [hint]
 * @property {number} [folded] How many words it hides; 0 if it could be folded, and is not.
 */
/** @typedef {TreeNode & Details} Item A word or an empty node. */
/** @typedef {{first: number, last: number, form: string, index: number}} Token */
/**
 * @typedef {object} Figure
 * @property {Item[]} items In sentence order.
 * @property {Token[]} tokens
 * @property {boolean} rightToLeft
 * @property {{hint?: Hint}} [top] The node that governs the root, if it is to be drawn.
 */

const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/**
 * Whether at least half of the words that have letters are written from right to left.
 * @param {{form: string}[]} words
 */
export function isRightToLeft(words) {
  const letters = words.flatMap(({ form }) => form.match(/\p{L}/u)?.[0] ?? []);
  const count = letters.filter((letter) => RIGHT_TO_LEFT.test(letter)).length;
  return count > 0 && 2 * count >= letters.length;
}

/**
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {Record<string, number[]>} [marked] Word ids, by the CSS class that they get.
 * @returns {Figure}
 */
export function figureOf(tree, scheme, marked = {}) {
  const words = tree.words.map((word, index) => {
    const item = itemOf(word, String(index + 1), scheme);
    item.marks.push(...Object.keys(marked).filter((mark) => marked[mark].includes(index + 1)));
    return { item, after: index + 1, number: 0 };
  });
  const empties = (tree.empty_nodes ?? []).map(({ after, number, ...row }, empty) => {
    const item = itemOf({ ...row, head: null }, `${after}.${number}`, scheme);
    return { item: { ...item, empty }, after, number };
  });
  return {
    items: [...words, ...empties]
      .sort((one, other) => one.after - other.after || one.number - other.number)
      .map(({ item }) => item),
    tokens: (tree.multiword_tokens ?? []).map(({ first, last, form }, index) => {
      return { first, last, form, index };
    }),
    rightToLeft: isRightToLeft(tree.words),
  };
}

/** @type {(word: Word, id: string, scheme: Scheme) => Item} */
function itemOf(word, id, scheme) {
  const head = word.head ?? null;
  const relation = word.relation ?? "_";
  const space = isSpace(scheme, word);
  return {
    id,
    form: space ? "␣" : word.form,
    tag: tagOf(scheme, word).replace(/^_$/, "?"),
    relation: relation !== "_" ? relation : head === null ? "" : "?",
    head,
    complement: head === 0 || isComplement(scheme, relation),
    marks: space ? ["space"] : [],
    enhanced: [...(word.deps ?? "").matchAll(/([\d.]+):([^|]+)/g)]
      .map((match) => ({ head: match[1], relation: match[2] }))
      .filter((arc) => arc.head !== String(head) || arc.relation !== relation),
  };
}

/**
 * Where each item's head stands among the items, or -1. An empty node hangs from its first
 * enhanced head, and a cycle is cut, so that these links always make a forest.
 * @param {Item[]} items
 */
export function parentsOf(items) {
  const places = placesOf(items);
  const parents = items.map(() => -1);
  items.forEach(({ head, empty, enhanced }, place) => {
    const parent = places.get(String(empty === undefined ? head : enhanced?.[0]?.head)) ?? -1;
    if (parent !== place && !ancestorsOf(parents, parent).includes(place)) parents[place] = parent;
  });
  return parents;
}

/**
 * Nearest first.
 * @param {number[]} parents
 * @param {number} place
 */
export function ancestorsOf(parents, place) {
  const ancestors = [];
  for (let at = parents[place]; at >= 0; at = parents[at]) ancestors.push(at);
  return ancestors;
}

/** @param {Item[]} items */
export function placesOf(items) {
  return new Map(items.map(({ id }, place) => [id, place]));
}
