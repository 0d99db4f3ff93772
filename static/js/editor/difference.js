import { tagOf } from "../scheme.js";

/**
 * The ids of the words of `tree` that `other` splits, tags, attaches or labels differently.
 * @param {Tree} tree
 * @param {Tree} other
 * @param {Scheme} scheme
 */
export function changedWords(tree, other, scheme) {
  const known = new Set(analyses(other, scheme));
  return analyses(tree, scheme).flatMap((analysis, index) =>
    known.has(analysis) ? [] : index + 1,
  );
}

/**
 * Words are named by their place in the characters, which holds across segmentations.
 * @param {Tree} tree
 * @param {Scheme} scheme
 */
function analyses(tree, scheme) {
  let end = 0;
  const spans = tree.words.map((word) => {
    const start = end;
    end += word.form.replace(/\s/g, "").length;
    return `${start}-${end}`;
  });
  return tree.words.map((word, index) => {
    const head = word.head ? spans[word.head - 1] : word.head;
    return [spans[index], tagOf(scheme, word), head, word.relation ?? "_"].join("\t");
  });
}
