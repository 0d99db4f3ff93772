/** Edits that change the words themselves. Arcs, tokens, spacing and `# text` follow. */

import { t } from "../language.js";
import { withTag } from "../scheme.js";
import { spansOf } from "./difference.js";
import { blankRow, cleanForm, Refusal, setHead } from "./edits.js";
import { hasEnhancedArcs, relink } from "./enhanced.js";
import {
  cellOf,
  graphemes,
  isSpaceWord,
  itemsOf,
  respace,
  spaceAfter,
  tokenAt,
  tokensOf,
  withSpacing,
  withText,
  writtenRow,
} from "./text.js";
import { joinedForms, spells } from "./tokens.js";

/**
 * Put `words` in the place of words `first` to `last`. Their heads and arcs name the old ids.
 * @param {Tree} tree
 * @param {{first: number, last: number}} range
 * @param {Word[]} words
 * @param {number | null} [heir] The old id that takes the arcs from the range, if no new word does.
 * @returns {Tree}
 */
function replace(tree, { first, last }, words, heir = null) {
  const growth = words.length - (last - first + 1);
  /** @type {(id: number) => number | null} */
  const newId = (id) => {
    if (id < first || id > last) return id < first ? id : id + growth;
    if (words.length) return first;
    return heir === null ? null : newId(heir);
  };
  const placed = tree.words.toSpliced(first - 1, last - first + 1, ...words).map((word, index) => {
    const head = word.head ? newId(word.head) : word.head;
    return { ...word, head: head === index + 1 ? null : head };
  });
  /** @type {(id: number) => number} The new id of whatever now ends where that word ended. */
  const newEnd = (id) => (id < first ? id : Math.max(id, last) + growth);
  const places = (tree.empty_nodes ?? []).map((node) => ({ node, after: newEnd(node.after) }));
  let result = relink({ ...tree, words: placed, multiword_tokens: [] }, places, newId);
  for (const old of tree.multiword_tokens ?? []) {
    const start = old.first > last ? old.first + growth : Math.min(old.first, first);
    const token = { ...old, first: start, last: newEnd(old.last) };
    if (spells(tree, old)) token.form = joinedForms(result, token);
    if (token.first < token.last) result.multiword_tokens?.push(token);
    else if (token.first === token.last) {
      const word = result.words[start - 1];
      const misc = cellOf([...itemsOf(word.misc), ...itemsOf(token.misc)]);
      const form = words.length ? token.form : word.form;
      result = { ...result, words: result.words.with(start - 1, { ...word, form, misc }) };
    }
  }
  return result;
}

/**
 * A word that hangs under another until someone says better.
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {string} form
 * @param {number} head
 * @returns {Word}
 */
function newWord(tree, scheme, form, head) {
  const word = { ...blankRow(form), head, deps: hasEnhancedArcs(tree) ? `${head}:dep` : "_" };
  if (form !== "_" || !scheme.space_tag) return word;
  return { ...withTag(scheme, word, scheme.space_tag), relation: scheme.space_relation };
}

/** @type {(word: Word, form: string) => Word} A lemma that repeated the form still does. */
const withForm = (word, form) => ({
  ...word,
  form,
  lemma: word.lemma === word.form && word.lemma !== "_" ? form : word.lemma,
});

/**
 * The first part keeps the annotation, and the second hangs under it.
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {number} id
 * @param {number} at How many graphemes go to the first part.
 */
export function splitWord(tree, scheme, id, at) {
  const word = tree.words[id - 1];
  const letters = graphemes(word.form);
  const left = letters.slice(0, at).join("").trimEnd();
  const right = letters.slice(at).join("").trimStart();
  if (!left || !right) throw new Refusal(t("Each part needs at least one character."));
  const spaced = left + right !== word.form;
  const parts = [withForm(word, left), newWord(tree, scheme, right, id)];
  if (scheme.space_tag) {
    if (spaced) parts.splice(1, 0, newWord(tree, scheme, "_", id));
  } else if (!tokenAt(tree, id)) {
    parts[0] = withSpacing(withSpacing(parts[0], blankRow("_")), spaced);
    parts[1] = withSpacing(parts[1], word);
  }
  return withText(tree, replace(tree, { first: id, last: id }, parts), scheme);
}

/**
 * Merge a word with the next or the previous. A space between them stays, inside the word.
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {number} id
 * @param {1 | -1} side
 */
export function mergeWords(tree, scheme, id, side) {
  /** @type {(id: number) => boolean} */
  const isGap = (id) =>
    id > 0 && id <= tree.words.length && isSpaceWord(scheme, tree.words[id - 1]);
  if (isGap(id)) throw new Refusal(t("A space cannot be merged. Delete it instead."));
  let other = id + side;
  while (isGap(other)) other += side;
  if (!tree.words[other - 1]) throw new Refusal(t("There is no word on that side."));
  const [first, last] = side > 0 ? [id, other] : [other, id];
  const ids = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const token = tokenAt(tree, first);
  if (ids.some((each) => tokenAt(tree, each) !== token))
    throw new Refusal(t("That would break a multiword token. Remove the token first."));
  const parts = tree.words.slice(first - 1, last);
  const spaced = !scheme.space_tag && !token && spaceAfter(parts[0]);
  const form = ids.map((each) => (isGap(each) ? " " : tree.words[each - 1].form));
  // The part nearest the root speaks for the whole, so no cycle can arise.
  const top = ids.reduce((best, each) => (depth(tree, each) < depth(tree, best) ? each : best));
  const source = isGap(top) ? parts[0] : tree.words[top - 1];
  const { head, relation } = tree.words[top - 1];
  const merged = {
    ...withForm(source, form.join(spaced ? " " : "")),
    head,
    relation,
    deps: cellOf(parts.flatMap((part) => itemsOf(part.deps))),
    misc: pooled([source, ...parts], "misc"),
    feats: source.feats === "_" ? pooled(parts, "feats") : source.feats,
  };
  const word = withSpacing(merged, tree.words[last - 1]);
  return withText(tree, replace(tree, { first, last }, [word]), scheme);
}

/** @type {(words: Word[], cell: "misc" | "feats") => string} The first value of each name. */
function pooled(words, cell) {
  const items = words.flatMap((word) => itemsOf(word[cell]));
  const names = items.map((item) => item.split("=")[0]);
  return cellOf(items.filter((_, index) => names.indexOf(names[index]) === index));
}

/** @type {(tree: Tree, id: number) => number} Words that do not reach the root count as deeper. */
function depth({ words }, id) {
  let [head, steps] = [words[id - 1].head, 0];
  for (; head && steps < words.length; steps++) head = words[head - 1].head;
  return head === 0 ? steps : steps + words.length;
}

/**
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {number} after A word's id, or 0.
 * @param {string} typed Where spaces are words, a space inserts one.
 */
export function insertWord(tree, scheme, after, typed) {
  const form = scheme.space_tag && /^ +$/.test(typed) ? "_" : cleanForm(typed);
  const word = newWord(tree, scheme, form, after || 1);
  const range = { first: after + 1, last: after };
  let result = replace(tree, range, [tree.words.length ? word : blankRow(form)]);
  if (!scheme.space_tag && !tokenAt(result, after + 1)) {
    const tokens = tokensOf(tree, scheme);
    const spaced = 2 * tokens.filter(({ gap }) => gap).length >= tokens.length;
    result = respace(result, after + 1, after ? writtenRow(tree, after) : spaced);
    if (after) result = respace(result, after, spaced);
  }
  return withText(tree, result, scheme);
}

/**
 * Its dependents go to its head. Of a root's, the first becomes the root.
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {number} id
 */
export function deleteWord(tree, scheme, id) {
  const { words } = tree;
  if (!words.some((word, index) => index + 1 !== id && !isSpaceWord(scheme, word)))
    throw new Refusal(t("A sentence needs at least one word."));
  let result = tree;
  if (words[id - 1].head === 0) {
    const under = words.filter((word) => word.head === id);
    const heir = under.find((word) => !isSpaceWord(scheme, word)) ?? under[0];
    if (heir) result = promote(tree, scheme, words.indexOf(heir) + 1, id);
  }
  if (!scheme.space_tag && id > 1 && !tokenAt(tree, id) && spaceAfter(words[id - 1]))
    result = respace(result, id - 1, true);
  const { head } = result.words[id - 1];
  const heir = head && head !== id ? head : null;
  return withText(tree, replace(result, { first: id, last: id }, [], heir), scheme);
}

/** @type {(tree: Tree, scheme: Scheme, id: number, root: number) => Tree} */
function promote(tree, scheme, id, root) {
  const { words } = setHead(tree, scheme, id, 0);
  const deps = cellOf([words[root - 1], words[id - 1]].flatMap((word) => itemsOf(word.deps)));
  return { ...tree, words: words.with(id - 1, { ...words[id - 1], deps }) };
}

/** @type {(tree: Tree, scheme: Scheme, id: number, typed: string) => Tree} */
export function respell(tree, scheme, id, typed) {
  if (isSpaceWord(scheme, tree.words[id - 1]))
    throw new Refusal(t("A space has no spelling. Insert a word instead."));
  const word = withForm(tree.words[id - 1], cleanForm(typed));
  return withText(tree, replace(tree, { first: id, last: id }, [word]), scheme);
}

/** @type {(tree: Tree, scheme: Scheme, id: number) => Tree} Add or remove the space after a word. */
export function toggleSpace(tree, scheme, id) {
  if (!scheme.space_tag)
    return withText(tree, respace(tree, id, !spaceAfter(writtenRow(tree, id))), scheme);
  const next = tree.words[id];
  if (next && isSpaceWord(scheme, next)) return deleteWord(tree, scheme, id + 1);
  return insertWord(tree, scheme, id, " ");
}

/**
 * Split and merge until those characters, counted as in `spansOf`, are one word.
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {{start: number, end: number}} span
 */
export function carveWord(tree, scheme, { start, end }) {
  let result = tree;
  for (const cut of [start, end]) {
    const spans = spansOf(result);
    const index = spans.findIndex((span) => span.start < cut && cut < span.end);
    if (index < 0) continue;
    let offset = spans[index].start;
    const at = graphemes(result.words[index].form).findIndex((letter) => {
      offset += [...letter.trim()].length;
      return offset >= cut;
    });
    result = splitWord(result, scheme, index + 1, at + 1);
  }
  const id = spansOf(result).findIndex((span) => span.end > start) + 1;
  while (spansOf(result)[id - 1].end < end) result = mergeWords(result, scheme, id, 1);
  return { tree: result, id };
}
