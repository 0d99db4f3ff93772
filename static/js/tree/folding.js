/** Folded subtrees. */

import { ancestorsOf, parentsOf } from "./nodes.js";

/** @typedef {import("./nodes.js").Item} Item */

/**
 * The ids of the words above one.
 * @param {Item[]} items
 * @param {number} id
 */
export function idsAbove(items, id) {
  const place = items.findIndex((item) => item.id === String(id));
  return ancestorsOf(parentsOf(items), place).map((above) => Number(items[above].id));
}

/**
 * The items left in sight. A fold stays open while a word in it is offered as a head.
 * @param {Item[]} items
 * @param {Set<number>} folds
 * @returns {Item[]}
 */
export function fold(items, folds) {
  const parents = parentsOf(items);
  const above = items.map((_, place) => ancestorsOf(parents, place));
  const open = new Set(items.flatMap(({ hint }, place) => (hint ? above[place] : [])));
  /** @param {number} place */
  const shut = (place) => folds.has(Number(items[place].id)) && !open.has(place);
  return items.flatMap((item, place) => {
    if (above[place].some(shut)) return [];
    if (item.empty !== undefined || !parents.includes(place)) return item;
    const folded = shut(place) ? above.filter((line) => line.includes(place)).length : 0;
    return { ...item, folded };
  });
}
