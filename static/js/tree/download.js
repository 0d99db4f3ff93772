/** Saves a tree as a picture or as LaTeX. Pictures are in the light theme, for papers. */

import { html, saveFile, set, svg } from "../dom.js";
import { drawArcs } from "./arcs.js";
import { still } from "./draw.js";
import { latexOf } from "./latex.js";
import { drawLevels } from "./levels.js";
import { figureOf, isRightToLeft } from "./nodes.js";

const SHAPE_STYLES = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
];
const TEXT_STYLES = [
  "fill",
  "font-family",
  "font-style",
  "font-weight",
  "text-anchor",
  "unicode-bidi",
];
// Browsers refuse a canvas much larger than this.
const PNG = { scale: 2, side: 16000, area: 1e8 };
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/**
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {"svg" | "png" | "tex"} format
 * @param {import("./view.js").Mode} mode The table is saved as a tree, and LaTeX always as arcs.
 * @param {string} name Without its extension.
 */
export async function download(tree, scheme, format, mode, name) {
  const figure = figureOf(tree, scheme);
  let file;
  if (format === "tex") file = new Blob([latexOf(figure)], { type: "application/x-tex" });
  else {
    const drawing = standalone(mode === "arcs" ? drawArcs(figure) : drawLevels(figure));
    file = format === "svg" ? svgOf(drawing) : await pngOf(drawing);
  }
  saveFile(file, `${name}.${format}`);
}

/**
 * Copy what the style sheet says of each shape into its attributes.
 * @param {SVGSVGElement} drawing
 */
function standalone(drawing) {
  const stage = html("div", { class: "tree-stage" }, still(drawing, 1));
  document.body.append(stage);
  const shapes = [...drawing.querySelectorAll("rect, path, text")].map((shape) => {
    const style = getComputedStyle(shape);
    const names = shape.localName === "text" ? TEXT_STYLES : SHAPE_STYLES;
    const values = names.map((name) => [name, style.getPropertyValue(name).replaceAll("px", "")]);
    return { shape, attributes: Object.fromEntries(values) };
  });
  stage.remove();
  for (const { shape, attributes } of shapes) set(shape, attributes);
  const { width, height } = drawing.viewBox.baseVal;
  drawing.prepend(svg("rect", { width, height, fill: "white", stroke: "none" }));
  return drawing;
}

/** @param {SVGSVGElement} drawing */
function svgOf(drawing) {
  const text = new XMLSerializer().serializeToString(drawing).replace(NOT_XML, "\ufffd");
  return new Blob([text], { type: "image/svg+xml" });
}

/**
 * Painted shape by shape, since the content security policy lets no SVG load as an image.
 * @param {SVGSVGElement} drawing
 * @returns {Promise<Blob>}
 */
function pngOf(drawing) {
  const { width, height } = drawing.viewBox.baseVal;
  const scale = Math.min(
    PNG.scale,
    PNG.side / Math.max(width, height),
    Math.sqrt(PNG.area / width / height),
  );
  const canvas = new OffscreenCanvas(Math.floor(width * scale), Math.floor(height * scale));
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(scale, scale);
  pen.textAlign = "center";
  paint(pen, drawing);
  return canvas.convertToBlob();
}

/**
 * @param {OffscreenCanvasRenderingContext2D} pen
 * @param {Element} shape
 */
function paint(pen, shape) {
  /** @param {string} name */
  const get = (name) => shape.getAttribute(name) ?? "";
  const [x, y, width, height, rx] = ["x", "y", "width", "height", "rx"].map(get).map(Number);
  pen.save();
  pen.fillStyle = get("fill");
  if (shape instanceof SVGTextElement) {
    const text = shape.textContent ?? "";
    pen.font = `${get("font-style")} ${get("font-weight")} ${get("font-size")}px ${get("font-family")}`;
    pen.direction = isRightToLeft([{ form: text }]) ? "rtl" : "ltr";
    pen.fillText(text, x, y);
  } else if (shape instanceof SVGGeometryElement) {
    const path = new Path2D(get("d"));
    if (shape instanceof SVGRectElement) path.roundRect(x, y, width, height, rx);
    pen.strokeStyle = get("stroke");
    pen.lineWidth = Number(get("stroke-width"));
    pen.lineCap = /** @type {CanvasLineCap} */ (get("stroke-linecap") || "butt");
    pen.setLineDash(
      get("stroke-dasharray")
        .match(/[\d.]+/g)
        ?.map(Number) ?? [],
    );
    if (get("fill") !== "none") pen.fill(path);
    if (get("stroke") !== "none") pen.stroke(path);
  } else if (shape instanceof SVGGraphicsElement) {
    const move = shape.transform.baseVal.consolidate()?.matrix;
    if (move) pen.translate(move.e, move.f);
    for (const child of shape.children) paint(pen, child);
  }
  pen.restore();
}
