/** The arc view: words on one line, basic arcs above it, and enhanced arcs below. */

import { svg } from "../dom.js";
import {
  drawNode,
  drawRelation,
  drawSheet,
  drawStud,
  drawToken,
  drawTop,
  kindOf,
  MARGIN,
  rectangle,
  relationWidthOf,
  shapeOf,
  TOKEN_HEIGHT,
  TOP_HEIGHT,
  tokensOf,
  topWidth,
} from "./parts.js";
import { label } from "./text.js";
import { tiersOf } from "./tiers.js";

/** @typedef {import("./tiers.js").Arc} Arc */

const GAP = 8;
const TIER = 26;
const CORNER = 12;
// Arcs leave a head side by side, the longest nearest to its centre.
const FAN = { first: 7, step: 3, most: 16 };

/** @param {import("./nodes.js").Figure} figure */
export function drawArcs(figure) {
  const { items, top, rightToLeft } = figure;
  const shapes = items.map((item) => shapeOf(item));
  const tokens = tokensOf(figure);
  const { above, below } = tiersOf(items);
  const widths = shapes.map(({ width }) => width);
  for (const { places, width } of tokens) {
    for (const place of places) widths[place] = Math.max(widths[place], width / places.length);
  }
  const centres = centresOf(widths, [...above, ...below]);
  const width =
    Math.max(topWidth(), ...centres.map((x, place) => x + widths[place] / 2)) + 2 * MARGIN;
  const xs = centres.map((x) => (rightToLeft ? width - MARGIN - x : MARGIN + x));

  const y = MARGIN + (top ? TOP_HEIGHT : 0) + reachOf(above) + 20;
  const tokenY = y + Math.max(0, ...shapes.map(({ height }) => height)) + 6;
  const floor = tokenY + (tokens.length ? TOKEN_HEIGHT - 6 : 0);
  const root = above.find(({ head }) => head < 0);
  const topX = root ? xs[root.place] : width / 2;

  const basic = above.map((arc) => {
    const item = items[arc.place];
    const kind = [kindOf(item), ...item.marks].join(" ");
    const { lines, backing, x, middle } = trace(arc, above, xs, y, () => y, -1, kind);
    if (top && arc === root) {
      lines.push(
        svg("path", { class: `arc ${kind}`, d: `M${x} ${MARGIN + TOP_HEIGHT}V${middle}` }),
      );
    }
    const name = svg(
      "g",
      { class: kind, "data-arc": item.id },
      backing,
      ...drawRelation(item, x, middle + 4),
      drawStud(item, xs[arc.place], y - 13),
    );
    return { lines, name };
  });
  /** @param {number} place */
  const underside = (place) =>
    tokens.some(({ places }) => places.includes(place)) ? floor : y + shapes[place].height;
  const enhanced = below.map((arc) => {
    const { lines, backing, x, middle } = trace(arc, below, xs, floor, underside, 1, "enhanced");
    return {
      lines,
      name: svg("g", {}, backing, label("enhanced-text", arc.relation, x, middle + 4)),
    };
  });
  const drawn = [...basic, ...enhanced];
  return drawSheet(
    figure,
    { width, height: floor + reachOf(below) + MARGIN + 8 },
    [...drawn.flatMap(({ lines }) => lines), ...drawn.map(({ name }) => name)],
    [
      top && drawTop(top, topX, MARGIN),
      ...shapes.map((shape, place) => drawNode(shape, xs[place], y)),
      ...tokens.map((token) => {
        const lefts = token.places.map((place) => xs[place] - widths[place] / 2);
        const rights = token.places.map((place) => xs[place] + widths[place] / 2);
        return drawToken(token, Math.min(...lefts), Math.max(...rights), tokenY);
      }),
    ],
  );
}

/** @type {(arcs: Arc[]) => number} */
const reachOf = (arcs) => Math.max(0, ...arcs.map(({ tier }) => tier * TIER + 6));

/**
 * Spreads the words until every arc has room for its label.
 * @param {number[]} widths Widened here for the labels of upright arcs.
 * @param {Arc[]} arcs
 */
function centresOf(widths, arcs) {
  for (const { first, last, relation } of arcs) {
    if (first === last) widths[first] = Math.max(widths[first], relationWidthOf(relation));
  }
  /** @type {number[]} */
  const centres = [];
  widths.forEach((width, place) => {
    const needs = arcs
      .filter(({ first, last }) => last === place && first < last)
      .map(({ first, relation }) => centres[first] + relationWidthOf(relation) + FAN.most + 8);
    const free = place ? centres[place - 1] + widths[place - 1] / 2 + GAP : 0;
    centres.push(Math.max(free + width / 2, ...needs));
  });
  return centres;
}

/**
 * An arc's line and arrowhead, and the place of its label.
 * @param {Arc} arc
 * @param {Arc[]} arcs All on its side of the words.
 * @param {number[]} xs
 * @param {number} y Where the tiers begin.
 * @param {(place: number) => number} footOf Where an arc meets a word.
 * @param {1 | -1} down
 * @param {string} kind
 */
function trace(arc, arcs, xs, y, footOf, down, kind) {
  const end = xs[arc.place];
  const middle = y + down * (arc.tier * TIER + 6);
  const foot = footOf(arc.place);
  const tip = foot + down * 7;
  let start = end;
  let d = `M${end} ${middle}V${tip}`;
  if (arc.first !== arc.last) {
    const way = Math.sign(end - xs[arc.head]);
    const longer = arcs.filter(
      ({ head, place, tier }) =>
        head === arc.head && tier > arc.tier && place > head === arc.place > head,
    );
    start = xs[arc.head] + way * Math.min(FAN.most, FAN.first + FAN.step * longer.length);
    const [bend, turn] = [middle - down * CORNER, way * CORNER];
    d = `M${start} ${footOf(arc.head)}V${bend}Q${start} ${middle} ${start + turn} ${middle}H${end - turn}Q${end} ${middle} ${end} ${bend}V${tip}`;
  }
  const x = (start + end) / 2;
  return {
    lines: [
      svg("path", { class: `arc ${kind}`, d }),
      svg("path", { class: `arrow ${kind}`, d: `M${end} ${foot + down}l-3.5 ${down * 7}h7z` }),
    ],
    backing: rectangle("backing", x, middle - 8, relationWidthOf(arc.relation) - 10, 16, 4),
    x,
    middle,
  };
}
