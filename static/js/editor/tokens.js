/** Edits of multiword tokens. A token, not its words, has the spacing after it. */

import { t } from "../language.js";
import { blankRow, cleanCell, cleanForm, Refusal } from "./edits.js";
import { respace, withSpacing, withText } from "./text.js";

/**
 * Make words `first` to `last` one written token.
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {{first: number, last: number, form: string, misc?: string}} token
 * @param {number} [replaced] The index of the token that it takes the place of.
 */
export function setToken(tree, scheme, { first, last, form, misc }, replaced) {
  if (![first, last].every(Number.isInteger) || first < 1 || last <= first)
    throw new Refusal(t("A multiword token needs two words or more."));
  if (last > tree.words.length) throw new Refusal(t("There is no word {head}.", { head: last }));
  const old = replaced === undefined ? undefined : tree.multiword_tokens?.[replaced];
  const plain = replaced === undefined ? tree : ungroup(tree, replaced);
  const others = plain.multiword_tokens ?? [];
  if (others.some((other) => other.first <= last && first <= other.last))
    throw new Refusal(t("That would overlap another multiword token."));
  let row = { ...(old ?? blankRow("_")), first, last, form: cleanForm(form) };
  if (misc !== undefined && cleanCell(misc) !== row.misc) row.misc = cleanCell(misc);
  else if (old?.last !== last) row = withSpacing(row, plain.words[last - 1]);
  const words = plain.words.map((word, index) =>
    first <= index + 1 && index < last ? withSpacing(word, blankRow("_")) : word,
  );
  const tokens = [...others, row].sort((a, b) => a.first - b.first);
  return withText(tree, { ...plain, words, multiword_tokens: tokens }, scheme);
}

/** @type {(tree: Tree, scheme: Scheme, index: number) => Tree} Its words stay. */
export const deleteToken = (tree, scheme, index) => withText(tree, ungroup(tree, index), scheme);

/**
 * @param {Tree} tree
 * @param {number} index
 */
function ungroup(tree, index) {
  const tokens = tree.multiword_tokens ?? [];
  const token = tokens[index];
  const joined = spells(tree, token);
  /** @type {Tree} */
  let plain = { ...tree, multiword_tokens: tokens.toSpliced(index, 1) };
  for (let id = token.first; id < token.last; id++) plain = respace(plain, id, !joined);
  return respace(plain, token.last, token);
}

/** @type {(tree: Tree, range: {first: number, last: number}) => string} */
export const joinedForms = ({ words }, { first, last }) =>
  words.slice(first - 1, last).reduce((text, word) => text + word.form, "");

/**
 * Whether a token is just its words run together, as "don't" is and "del" is not.
 * @type {(tree: Tree, token: {first: number, last: number, form: string}) => boolean}
 */
export const spells = (tree, token) => joinedForms(tree, token) === token.form;
