/** The sentence as written: its tokens, their spacing, and the `# text` comment. */

import { isSpace } from "../scheme.js";

const TEXT = /^#\s*text\s*=/;
const SPACING = /^(SpaceAfter=No$|SpacesAfter=)/;

/** @type {(cell: string | undefined) => string[]} */
export const itemsOf = (cell = "_") => (cell === "_" ? [] : cell.split("|"));

/** @type {(items: string[]) => string} */
export const cellOf = (items) => [...new Set(items)].join("|") || "_";

/** @type {(row: Word) => boolean} */
export const spaceAfter = (row) => !itemsOf(row.misc).includes("SpaceAfter=No");

/** @type {(scheme: Scheme, word: Word) => boolean} */
export const isSpaceWord = (scheme, word) => word.form === "_" && isSpace(scheme, word);

/**
 * @template {Word} Row
 * @param {Row} row
 * @param {Word | boolean} spacing Whether a space follows, or the row to copy that from.
 * @returns {Row}
 */
export function withSpacing(row, spacing) {
  const own = itemsOf(row.misc).filter((item) => !SPACING.test(item));
  if (typeof spacing !== "boolean") {
    const copied = itemsOf(spacing.misc).filter((item) => SPACING.test(item));
    return { ...row, misc: cellOf([...own, ...copied]) };
  }
  if (spacing === spaceAfter(row)) return row;
  return { ...row, misc: cellOf(spacing ? own : [...own, "SpaceAfter=No"]) };
}

/**
 * The multiword token that a word is part of.
 * @param {Tree} tree
 * @param {number} id
 */
export function tokenAt(tree, id) {
  return tree.multiword_tokens?.find(({ first, last }) => first <= id && id <= last);
}

/** @type {(tree: Tree, id: number) => Word} The row that has the spacing after a word. */
export const writtenRow = (tree, id) => tokenAt(tree, id) ?? tree.words[id - 1];

/**
 * @param {Tree} tree
 * @param {number} id
 * @param {Word | boolean} spacing
 * @returns {Tree}
 */
export function respace(tree, id, spacing) {
  const token = tokenAt(tree, id);
  if (!token)
    return { ...tree, words: tree.words.with(id - 1, withSpacing(tree.words[id - 1], spacing)) };
  const tokens = tree.multiword_tokens?.map((row) =>
    row === token ? withSpacing(row, spacing) : row,
  );
  return { ...tree, multiword_tokens: tokens };
}

/**
 * The tokens as written. A plain word is a token from its id to its id.
 * @param {Tree} tree
 * @param {Scheme} scheme
 */
export function tokensOf(tree, scheme) {
  const tokens = [];
  for (let first = 1; first <= tree.words.length; ) {
    const row = writtenRow(tree, first);
    const last = tokenAt(tree, first)?.last ?? first;
    const text = isSpaceWord(scheme, row) ? " " : row.form;
    tokens.push({ first, last, text, gap: !scheme.space_tag && spaceAfter(row) ? " " : "" });
    first = last + 1;
  }
  return tokens;
}

/**
 * `after`, with its `# text` rewritten only where the tokens changed: odd spaces elsewhere stay.
 * @param {Tree} before
 * @param {Tree} after
 * @param {Scheme} scheme
 * @returns {Tree}
 */
export function withText(before, after, scheme) {
  const { comments = [] } = after;
  const line = comments.findIndex((comment) => TEXT.test(comment));
  const [old, now] = [before, after].map((tree) =>
    letters(tokensOf(tree, scheme).reduce((text, token) => text + token.text + token.gap, "")),
  );
  if (line < 0 || old.join("") === now.join("")) return after;
  const written = letters(comments[line].replace(TEXT, ""));
  const [start, end] = written.length === old.length ? sharedEnds(old, now) : [0, 0];
  const text = [
    ...written.slice(0, start),
    ...now.slice(start, now.length - end),
    ...written.slice(written.length - end),
  ];
  return { ...after, comments: comments.with(line, `# text = ${text.join("")}`) };
}

/** @type {(text: string) => string[]} Each character, with the white space after it. */
const letters = (text) => text.trim().match(/\S\s*/gu) ?? [];

/**
 * How many items two lists share at their start, and how many more at their end.
 * @param {string[]} one
 * @param {string[]} other
 */
export function sharedEnds(one, other) {
  const most = Math.min(one.length, other.length);
  let [start, end] = [0, 0];
  while (start < most && one[start] === other[start]) start++;
  while (start + end < most && one.at(-1 - end) === other.at(-1 - end)) end++;
  return [start, end];
}

/**
 * The user-perceived characters of a form.
 * @param {string} form
 */
export function graphemes(form) {
  return Array.from(new Intl.Segmenter().segment(form), ({ segment }) => segment);
}
