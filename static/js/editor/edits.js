/** Edits, as functions from a tree to a new tree. What they do not name, they keep. */

import { withTag } from "../scheme.js";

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
 * Why a word cannot have that head, if it cannot.
 * @param {Tree} tree
 * @param {number} id
 * @param {number} head
 */
export function headRefusal(tree, id, head) {
  if (!subtree(tree, id).has(head)) return null;
  const [word, below] = [id, head].map((each) => `“${tree.words[each - 1].form}”`);
  return `That would make a cycle: ${below} hangs under ${word}. Move ${below} first.`;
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
  const root = scheme.root_relation;
  /** @type {(word: Word, head: number | null) => Word} */
  const attach = (word, head) => {
    const relation = head === 0 ? root : word.relation === root ? "_" : word.relation;
    return { ...word, head, relation };
  };
  const words = tree.words.map((word, index) => {
    if (index + 1 === id) return attach(word, head);
    return head === 0 && word.head === 0 ? attach(word, id) : word;
  });
  return { ...tree, words };
}

/** @type {(tree: Tree, scheme: Scheme, id: number, tag: string) => Tree} */
export const setTag = (tree, scheme, id, tag) =>
  withWord(tree, id, withTag(scheme, tree.words[id - 1], tag));

/** @type {(tree: Tree, id: number, relation: string) => Tree} */
export const setRelation = (tree, id, relation) =>
  withWord(tree, id, { ...tree.words[id - 1], relation });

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
const withWord = (tree, id, word) => ({ ...tree, words: tree.words.with(id - 1, word) });
