/** Enhanced arcs and empty nodes, and how they follow when words get new ids. */

import { t } from "../language.js";
import {
  blankRow,
  cleanCell,
  cleanFeatures,
  cleanForm,
  cleanLabel,
  Refusal,
  withWord,
} from "./edits.js";
import { cellOf, itemsOf } from "./text.js";

const ARC = /^(\d+(?:\.\d+)?):(\S+)$/;

/** @typedef {NonNullable<Tree["empty_nodes"]>[number]} Empty */

/** @type {(node: Empty) => string} */
export const emptyId = ({ after, number }) => `${after}.${number}`;

/** @type {(tree: Tree) => boolean} */
export const hasEnhancedArcs = (tree) => tree.words.some(({ deps }) => itemsOf(deps).length > 0);

/** @param {string[]} arcs */
function sorted(arcs) {
  /** @type {(arc: string) => number} */
  const place = (arc) => {
    const [word, empty = 0] = arc.split(":")[0].split(".").map(Number);
    return word * 1e6 + empty;
  };
  return cellOf(arcs.toSorted((a, b) => place(a) - place(b) || (a < b ? -1 : 1)));
}

/**
 * @param {Tree} tree
 * @param {string} own The id of the word or empty node that the arcs lead to.
 * @param {string} typed
 */
function cleanArcs(tree, own, typed) {
  const ids = [
    "0",
    ...tree.words.map((_, i) => `${i + 1}`),
    ...(tree.empty_nodes ?? []).map(emptyId),
  ];
  const arcs = itemsOf(cleanCell(typed).replace(/[|\s]+/g, "|")).filter(Boolean);
  for (const arc of arcs) {
    const head = ARC.exec(arc)?.[1];
    if (!head) throw new Refusal(t("“{arc}” is not of the form head:relation.", { arc }));
    if (head === own) throw new Refusal(t("A word cannot be its own head."));
    if (!ids.includes(head)) throw new Refusal(t("There is no word {head}.", { head }));
  }
  return sorted(arcs);
}

/** @type {(tree: Tree, id: number, typed: string) => Tree} */
export const setArcs = (tree, id, typed) =>
  withWord(tree, id, { ...tree.words[id - 1], deps: cleanArcs(tree, `${id}`, typed) });

/**
 * Number the empty nodes in order, and point every arc at its head's new id.
 * @param {Tree} tree With its words in their new places, but arcs that name the old ids.
 * @param {{node: Empty, after: number}[]} places The empty nodes that stay, and where.
 * @param {(id: number) => number | null} wordId
 * @returns {Tree}
 */
export function relink(tree, places, wordId) {
  /** @type {Map<string, string>} */
  const emptyIds = new Map();
  /** @type {Empty[]} */
  const nodes = [];
  for (const { node, after } of places.toSorted((a, b) => a.after - b.after)) {
    const number = nodes.filter((other) => other.after === after).length + 1;
    emptyIds.set(emptyId(node), emptyId({ ...node, after, number }));
    nodes.push({ ...node, after, number });
  }
  /** @type {<Row extends Word>(row: Row, own: string) => Row} */
  const follow = (row, own) => {
    const arcs = itemsOf(row.deps).flatMap((arc) => {
      const [, old, relation] = ARC.exec(arc) ?? [];
      if (!old) return arc;
      const head = old.includes(".") ? emptyIds.get(old) : wordId(Number(old))?.toString();
      return head && head !== own ? `${head}:${relation}` : [];
    });
    const misc = row.misc?.replace(
      /(?<=(?:^|\|)CopyOf=)\d+(?=$|\|)/,
      (id) => `${wordId(Number(id)) ?? -1}`,
    );
    const unchanged = cellOf(arcs) === row.deps;
    return { ...row, misc, deps: unchanged ? row.deps : sorted(arcs) };
  };
  return {
    ...tree,
    words: tree.words.map((word, index) => follow(word, `${index + 1}`)),
    empty_nodes: nodes.map((node) => follow(node, emptyId(node))),
  };
}

/** @type {(nodes: Empty[]) => {node: Empty, after: number}[]} */
const inPlace = (nodes) => nodes.map((node) => ({ node, after: node.after }));

/**
 * The last of the empty nodes after that word.
 * @param {Tree} tree
 * @param {number} after
 * @param {Record<string, string>} cells
 */
export function addEmptyNode(tree, after, cells) {
  const places = inPlace([...(tree.empty_nodes ?? []), { after, number: 0, ...blankRow("_") }]);
  const added = relink(tree, places, (id) => id);
  const index = places.filter((place) => place.after <= after).length - 1;
  return setEmptyNode(added, index, cells);
}

/**
 * @param {Tree} tree
 * @param {number} index
 * @param {Record<string, string>} cells
 * @returns {Tree}
 */
export function setEmptyNode(tree, index, { form, lemma, upos, xpos, feats, deps, misc }) {
  const nodes = tree.empty_nodes ?? [];
  const node = {
    ...nodes[index],
    form: cleanForm(form || "_"),
    lemma: cleanCell(lemma),
    upos: cleanLabel(upos),
    xpos: cleanLabel(xpos),
    feats: cleanFeatures(feats),
    deps: cleanArcs(tree, emptyId(nodes[index]), deps),
    misc: cleanCell(misc),
  };
  return { ...tree, empty_nodes: nodes.with(index, node) };
}

/** @type {(tree: Tree, index: number) => Tree} */
export const deleteEmptyNode = (tree, index) =>
  relink(tree, inPlace((tree.empty_nodes ?? []).toSpliced(index, 1)), (id) => id);
