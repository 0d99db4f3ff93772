/** Bars and lines in SVG. Each plot's figures are also in a table, for those who cannot see it. */

import { html, svg } from "../dom.js";

/** @typedef {{name: string, tone: string}} Series `tone` is a CSS class that sets a colour. */

const WIDTH = 500;
const DASHES = ["none", "6 4", "2 3"];

/** @param {number} value */
export function figure(value) {
  return value.toLocaleString("en", { maximumFractionDigits: 3 });
}

/**
 * @param {string} label
 * @param {number} height
 * @param {SVGElement[]} shapes
 */
function plot(label, height, shapes) {
  const viewBox = `0 0 ${WIDTH} ${height}`;
  return svg("svg", { class: "plot", viewBox, role: "img", "aria-label": label }, ...shapes);
}

/**
 * @param {string} content
 * @param {number} x
 * @param {number} y
 */
function text(content, x, y, anchor = "middle") {
  return svg("text", { x, y, "text-anchor": anchor, "dominant-baseline": "middle" }, content);
}

/**
 * @param {Series[]} series
 * @param {(index: number) => SVGElement} sample
 */
function legend(series, sample) {
  const keys = series.map(({ name, tone }, index) => {
    const size = { width: 22, height: 10, "aria-hidden": "true" };
    return html(
      "span",
      {},
      svg("svg", { class: `swatch ${tone}`, ...size }, sample(index)),
      ` ${name}`,
    );
  });
  return html("div", { class: "row muted small" }, ...(keys.length > 1 ? keys : []));
}

/**
 * A bar for each row, stacked from its values.
 * @param {string} label
 * @param {Series[]} series
 * @param {{name: string, values: number[], tone?: string}[]} rows
 * @param {number} [full] The value of a bar of full length; without it, the longest's.
 */
export function bars(label, series, rows, full) {
  const [left, right, step] = [130, 50, 28];
  const totals = rows.map(({ values }) => values.reduce((sum, value) => sum + value, 0));
  const unit = (WIDTH - left - right) / (full ?? Math.max(1, ...totals));
  const shapes = rows.flatMap(({ name, values, tone }, row) => {
    const y = row * step + step / 2;
    let x = left;
    const parts = values.flatMap((value, index) => {
      if (!value) return [];
      const box = { x, y: y - 8, width: Math.max(1.5, value * unit - 1.5), height: 16, rx: 2 };
      x += value * unit;
      const title = svg("title", {}, `${name}: ${figure(value)} · ${series[index].name}`);
      return svg("rect", { ...box, class: tone ?? series[index].tone }, title);
    });
    const shown = name.length > 19 ? `${name.slice(0, 18)}…` : name;
    return [
      text(shown, left - 10, y, "end"),
      ...parts,
      text(figure(totals[row]), x + 6, y, "start"),
    ];
  });
  const sample = () => svg("rect", { x: 10, width: 12, height: 10, rx: 2 });
  return [plot(label, rows.length * step, shapes), legend(series, sample)];
}

/**
 * Round values from 0 to at least `most`.
 * @param {number} most
 */
export function ticksTo(most) {
  const power = 10 ** Math.floor(Math.log10((most || 1) / 4));
  const step = power * ([1, 2, 5].find((each) => each * power * 5 >= most) ?? 10);
  return Array.from({ length: Math.ceil((most || 1) / step) + 1 }, (_, index) => index * step);
}

/**
 * A line for each series, told apart by its dashes as well as its colour.
 * @param {string} label
 * @param {Series[]} series
 * @param {{x: number, values: (number | null)[]}[]} points
 * @param {{title: string, ticks: number[], name: (x: number) => string}} axis
 */
export function lines(label, series, points, axis) {
  const [left, right, top, bottom] = [40, 30, 10, 180];
  const levels = ticksTo(Math.max(...points.flatMap(({ values }) => values.map((v) => v ?? 0))));
  const [first, last] = [Math.min(...axis.ticks), Math.max(...axis.ticks)];
  const share = (/** @type {number} */ x) => (last > first ? (x - first) / (last - first) : 0.5);
  const across = (/** @type {number} */ x) => left + share(x) * (WIDTH - left - right);
  const up = (/** @type {number} */ y) => bottom - (y / Math.max(...levels)) * (bottom - top);
  const frame = [
    ...levels.flatMap((y) => [
      svg("line", { class: "grid", x1: left, x2: WIDTH - right, y1: up(y), y2: up(y) }),
      text(figure(y), left - 8, up(y), "end"),
    ]),
    ...axis.ticks.map((x) => text(axis.name(x), across(x), bottom + 14)),
    text(axis.title, across((first + last) / 2), bottom + 34),
  ];
  const ordered = [...points].sort((a, b) => a.x - b.x);
  const drawn = series.map(({ name, tone }, index) => {
    const known = ordered.flatMap(({ x, values: { [index]: y } }) => (y === null ? [] : { x, y }));
    const path = known.map(({ x, y }) => `${across(x)},${up(y)}`).join(" ");
    const dots = known.map(({ x, y }) => {
      const title = svg("title", {}, `${axis.name(x)}: ${figure(y)} · ${name}`);
      return svg("circle", { cx: across(x), cy: up(y), r: known.length > 40 ? 1.5 : 3.5 }, title);
    });
    const line = svg("polyline", { points: path, "stroke-dasharray": DASHES[index] });
    return svg("g", { class: tone }, line, ...dots);
  });
  /** @param {number} index */
  const sample = (index) =>
    svg("line", { x2: 22, y1: 5, y2: 5, "stroke-dasharray": DASHES[index] });
  return [plot(label, bottom + 44, [...frame, ...drawn]), legend(series, sample)];
}
