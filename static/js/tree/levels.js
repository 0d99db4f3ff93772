/**
 * The TrEd-style view: words in sentence order, and by depth downwards. Basic arcs run in the
 * gaps between levels, so only nodes of one level can collide.
 */

import { svg } from "../dom.js";
import { ancestorsOf, parentsOf, placesOf } from "./nodes.js";
import {
  drawNode,
  drawRelation,
  drawSheet,
  drawStud,
  drawToken,
  drawTop,
  kindOf,
  MARGIN,
  relationWidthOf,
  shapeOf,
  TOKEN_HEIGHT,
  TOP_HEIGHT,
  tokensOf,
  topWidth,
} from "./parts.js";

const GAP = 12;
const LEAST_STEP = 24;
// How much of its width a word keeps clear of its neighbours on other levels.
const STAGGER = 0.7;
const RELATION_HEIGHT = 21;
const ARC_HEIGHT = 26;
const MOST_REMEMBERED = 2000;

/** @type {Map<string, Element>} An edit changes few nodes, and copying one is quicker than drawing it. */
const drawn = new Map();

/** @param {import("./nodes.js").Figure} figure */
export function drawLevels(figure) {
  const { items, top, rightToLeft } = figure;
  const places = placesOf(items);
  const parents = parentsOf(items);
  const levels = items.map((_, place) => ancestorsOf(parents, place).length);
  const shapes = items.map((item) =>
    shapeOf(
      item,
      enhancedNotes(item, (id) => items[places.get(id) ?? -1]?.form ?? id),
    ),
  );
  const widths = shapes.map(({ item, width }) => Math.max(width, relationWidthOf(item.relation)));
  const tokens = tokensOf(figure);
  const centres = centresOf(shapes, widths, levels, tokens);
  const width =
    Math.max(
      topWidth(),
      ...centres.map((x, place) => x + widths[place] / 2),
      ...tokens.map((token) => centres[token.places[token.places.length - 1]] + token.width / 2),
    ) +
    2 * MARGIN;
  const xs = centres.map((x) => (rightToLeft ? width - MARGIN - x : MARGIN + x));

  /** @type {number[]} */
  const tops = [];
  /** @type {number[]} */
  const floors = [];
  let floor = top ? MARGIN + TOP_HEIGHT : -ARC_HEIGHT;
  for (let level = 0; levels.includes(level); level++) {
    tops.push(floor + ARC_HEIGHT + RELATION_HEIGHT);
    const heights = shapes.flatMap(({ height }, place) => (levels[place] === level ? height : []));
    floor = tops[level] + Math.max(...heights);
    floors.push(floor);
  }
  const ys = levels.map((level) => tops[level]);
  const topX = xs[items.findIndex(({ head }) => head === 0)] ?? width / 2;

  /** @type {(kind: string, head: string, place: number) => SVGElement | undefined} */
  const link = (kind, head, place) => {
    const from = places.get(head);
    const endY = ys[place] - (items[place].relation ? RELATION_HEIGHT - 1 : 0);
    if (from === undefined && !(top && head === "0")) return;
    const [x, y, clear] =
      from === undefined
        ? [topX, MARGIN + TOP_HEIGHT, MARGIN + TOP_HEIGHT]
        : [xs[from], ys[from] + shapes[from].height, floors[levels[from]]];
    // Straight down at first, past any notes under the head's neighbours.
    return svg("path", {
      class: `arc ${kind}`,
      d: `M${x} ${y}V${clear}${curve(x, clear, xs[place], endY)}`,
    });
  };
  /**
   * An enhanced arc that would cut across words is only a note, until an end of it is selected.
   * @type {(from: number | undefined, place: number) => boolean}
   */
  const worthALine = (from = -1, place) =>
    (levels[from] ?? -1) + 1 === levels[place] ||
    [from, place].some((end) => items[end]?.marks.includes("selected"));
  const arcs = items.flatMap((item, place) => [
    ...(item.enhanced ?? [])
      .filter(({ head }) => head !== String(item.head) && worthALine(places.get(head), place))
      .map(({ head }) => link("enhanced", head, place)),
    link([kindOf(item), ...item.marks].join(" "), String(item.head), place),
  ]);
  const tokenY = floor + 14;
  const guides = tokens.flatMap((token) =>
    token.places.map((place) =>
      svg("path", {
        class: "guide",
        d: `M${xs[place]} ${ys[place] + shapes[place].height}V${tokenY}`,
      }),
    ),
  );
  const height = Math.max(floor, 0) + (tokens.length ? TOKEN_HEIGHT : 0) + MARGIN;
  return drawSheet(
    figure,
    { width, height },
    [...guides, ...arcs],
    [
      top && drawTop(top, topX, MARGIN),
      ...shapes.map((shape, place) => placedNode(shape, xs[place], ys[place])),
      ...tokens.map((token) => {
        const ends = token.places.map((place) => xs[place]);
        return drawToken(token, Math.min(...ends), Math.max(...ends), tokenY);
      }),
    ],
  );
}

/**
 * @param {ReturnType<typeof shapeOf>} shape
 * @param {number} x
 * @param {number} y
 */
function placedNode(shape, x, y) {
  const key = JSON.stringify(shape);
  let node = drawn.get(key);
  if (!node) {
    if (drawn.size > MOST_REMEMBERED) drawn.clear();
    const stud = drawStud(shape.item, 0, -RELATION_HEIGHT - 1);
    node = drawNode(shape, 0, 0, ...drawRelation(shape.item, 0, -8), stud);
    drawn.set(key, node);
  }
  const copy = /** @type {SVGElement} */ (node.cloneNode(true));
  copy.setAttribute("transform", `translate(${x} ${y})`);
  return copy;
}

/**
 * Enhanced arcs cross levels, so their labels go under the word, where there is sure to be room.
 * @param {import("./nodes.js").Item} item
 * @param {(id: string) => string} formOf
 */
function enhancedNotes({ enhanced = [], head: basic }, formOf) {
  return enhanced.map(({ head, relation }) => ({
    kind: "enhanced-text",
    text: head === String(basic) ? relation : `${relation} ← ${formOf(head)}`,
  }));
}

/**
 * It drops away from the head at once, so that a long arc does not graze the head's neighbours.
 * @type {(x: number, y: number, endX: number, endY: number) => string}
 */
function curve(x, y, endX, endY) {
  const leave = `${x + (endX - x) / 8} ${y + ARC_HEIGHT * 0.6}`;
  return `C${leave} ${endX} ${endY - ARC_HEIGHT * 0.75} ${endX} ${endY}`;
}

/**
 * The centre of each node, from the start of the sentence.
 * @param {{box: number}[]} shapes
 * @param {number[]} widths
 * @param {number[]} levels
 * @param {{places: number[], width: number}[]} tokens Their labels share a level of their own.
 */
function centresOf(shapes, widths, levels, tokens) {
  /** @type {number[]} */
  const freeFrom = [];
  let tokensFreeFrom = 0;
  let centre = 0;
  return widths.map((width, place) => {
    const mean = place ? (shapes[place - 1].box + shapes[place].box) / 2 : 0;
    const step = place ? Math.max(LEAST_STEP, STAGGER * mean) : 0;
    centre = Math.max(centre + step, (freeFrom[levels[place]] ?? 0) + width / 2);
    for (const token of tokens) {
      if (token.places[0] === place) centre = Math.max(centre, tokensFreeFrom + token.width / 2);
      if (token.places.at(-1) === place) tokensFreeFrom = centre + token.width / 2;
    }
    freeFrom[levels[place]] = centre + width / 2 + GAP;
    return centre;
  });
}
