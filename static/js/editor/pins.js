/** Pins: what a person has set, which the parser must keep. */

import { counterparts, differences } from "./difference.js";

/** @typedef {import("./difference.js").Aspect} Aspect */
/** @typedef {Record<number, Aspect[]>} Pins By word id. */

/** @type {Aspect[]} */
export const ASPECTS = ["word", "tag", "head", "relation"];

/**
 * @param {Pins} pins
 * @param {Iterable<[number, Aspect[]]>} added
 */
export function withPins(pins, added) {
  const result = { ...pins };
  for (const [id, aspects] of added) {
    const all = [...(result[id] ?? []), ...aspects];
    if (all.length) result[id] = ASPECTS.filter((aspect) => all.includes(aspect));
  }
  return result;
}

/**
 * @param {Pins} pins
 * @param {number} id
 * @param {Aspect[]} aspects
 */
export function withoutPins(pins, id, aspects) {
  const { [id]: own = [], ...others } = pins;
  return withPins(others, [[id, own.filter((aspect) => !aspects.includes(aspect))]]);
}

/**
 * The pins that still hold in `after`, under its ids.
 * @param {{tree: Tree, pins: Pins}} before
 * @param {Tree} after
 * @param {Scheme} scheme
 */
export function carryPins({ tree, pins }, after, scheme) {
  const ids = counterparts(tree, after);
  const changed = differences(tree, after, scheme);
  /** @type {[number, Aspect[]][]} */
  const kept = [];
  for (const [old, aspects] of Object.entries(pins)) {
    const id = ids[Number(old)];
    if (id) kept.push([id, aspects.filter((each) => !changed.get(Number(old))?.includes(each))]);
  }
  return withPins({}, kept);
}
