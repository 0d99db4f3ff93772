/** The browser's half of treebank/scheme.py: what drawing and editing need without a request. */

/**
 * @param {Scheme} scheme
 * @param {Word} word
 */
export function tagOf(scheme, word) {
  return word[scheme.tag_column] ?? "_";
}

/**
 * @param {Scheme} scheme
 * @param {Word} word
 * @param {string} tag
 * @returns {Word}
 */
export function withTag(scheme, word, tag) {
  const repeated =
    scheme.tag_column === "xpos" && word.upos === word.xpos && tagOf(scheme, word) !== "_";
  return { ...word, [scheme.tag_column]: tag, ...(repeated && { upos: tag }) };
}

/** @param {string} relation */
export function baseRelation(relation) {
  return relation.split(":")[0];
}

/**
 * @param {Scheme} scheme
 * @param {string} relation
 */
export function isComplement(scheme, relation) {
  const { complements, root_relation } = scheme;
  return (
    relation === root_relation ||
    complements.includes(relation) ||
    complements.includes(baseRelation(relation))
  );
}

/**
 * @param {Scheme} scheme
 * @param {Word} word
 */
export function isSpace(scheme, word) {
  const tag = tagOf(scheme, word);
  return (
    scheme.space_tag !== null && (tag === scheme.space_tag || (word.form === "_" && tag === "_"))
  );
}
