import { isComplement, isSpace, tagOf } from "../scheme.js";

/**
 * What to draw for each word of a tree.
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {Record<string, number[]>} [marked] Word ids, by the CSS class that they get.
 * @returns {TreeNode[]}
 */
export function nodesOf(tree, scheme, marked = {}) {
  return tree.words.map((word, index) => {
    const head = word.head ?? null;
    const relation = word.relation ?? "_";
    const space = isSpace(scheme, word);
    const marks = Object.keys(marked).filter((mark) => marked[mark].includes(index + 1));
    return {
      form: space ? "␣" : word.form,
      tag: tagOf(scheme, word).replace(/^_$/, "?"),
      relation: relation !== "_" ? relation : head === null ? "" : "?",
      head,
      complement: head === 0 || isComplement(scheme, relation),
      marks: space ? [...marks, "space"] : marks,
    };
  });
}
