/**
 * Places the nodes of a TrEd-style tree: in sentence order from left to right, and by depth
 * downwards. Arcs run in the gaps between levels, so only nodes of one level can collide.
 */

const GAP = 12;
const LEAST_STEP = 24;
// How much of its width a word keeps clear of its neighbours on other levels.
const STAGGER = 0.8;

/**
 * Each word's level. Roots, words with no head and one word of each cycle are at level 0.
 * @param {(number | null)[]} heads
 */
export function levelsOf(heads) {
  /** @type {number[]} */
  const levels = [];
  /** @type {(index: number) => number} */
  const levelOf = (index) => {
    if (levels[index] === undefined) {
      levels[index] = -1; // what a cycle finds when it comes round
      const head = heads[index];
      levels[index] = head && head <= heads.length ? levelOf(head - 1) + 1 : 0;
    }
    return levels[index];
  };
  return heads.map((_, index) => levelOf(index));
}

/**
 * The centre of each node.
 * @param {number[]} widths
 * @param {number[]} levels
 */
export function centresOf(widths, levels) {
  /** @type {number[]} */
  const freeFrom = [];
  let centre = 0;
  return widths.map((width, index) => {
    const step = index ? Math.max(LEAST_STEP, (STAGGER * (widths[index - 1] + width)) / 2) : 0;
    centre = Math.max(centre + step, (freeFrom[levels[index]] ?? 0) + width / 2);
    freeFrom[levels[index]] = centre + width / 2 + GAP;
    return centre;
  });
}
