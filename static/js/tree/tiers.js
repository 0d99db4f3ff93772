/** Stacks arcs over a line of words, for the arc view and for LaTeX. */

import { placesOf } from "./nodes.js";

/** @typedef {import("./nodes.js").Item} Item */
/**
 * Between places among the items. An arc from the root starts and ends at its word.
 * @typedef {{head: number, place: number, relation: string, first: number, last: number, tier: number}} Arc
 */

/**
 * Basic arcs go above the words, and enhanced arcs below.
 * @param {Item[]} items
 */
export function tiersOf(items) {
  const above = arcsOf(items, ({ head, relation }) =>
    head === null ? [] : [{ head: String(head), relation }],
  );
  const below = arcsOf(items, ({ enhanced }) => enhanced ?? []);
  return { above, below };
}

/**
 * Arcs whose spans overlap never share a tier, so neither do their labels.
 * @param {Item[]} items
 * @param {(item: Item) => import("./nodes.js").EnhancedArc[]} arcsInto
 * @returns {Arc[]}
 */
function arcsOf(items, arcsInto) {
  const places = placesOf(items).set("0", -1);
  const arcs = items.flatMap((item, place) =>
    arcsInto(item).flatMap(({ head: id, relation }) => {
      const head = places.get(id);
      if (head === undefined) return [];
      const ends = [head < 0 ? place : head, place];
      return { head, place, relation, first: Math.min(...ends), last: Math.max(...ends), tier: 0 };
    }),
  );
  /** @param {Arc} arc */
  const span = ({ first, last }) => last - first || items.length;
  arcs.sort((one, other) => span(one) - span(other));
  for (const arc of arcs) {
    const under = arcs.filter(({ first, last }) =>
      arc.first === arc.last
        ? first <= arc.last && arc.first <= last
        : first < arc.last && arc.first < last,
    );
    arc.tier = 1 + Math.max(0, ...under.map(({ tier }) => tier));
  }
  return arcs;
}
