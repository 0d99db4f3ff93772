/** The parser's other segmentations and tags, each under the stretch of text that it covers. */

import { fill, html } from "../dom.js";
import { t } from "../language.js";
import { tagOf } from "../scheme.js";
import { isRightToLeft } from "./nodes.js";

/** @typedef {{start: number, end: number, form: string, tag: string, probability: number}} LatticeNode */
/** @typedef {{start: number, end: number, form: string, nodes: LatticeNode[], tag?: string}} Span */

/**
 * The tree's own words make the first row. Only one choice is a tab stop; arrows reach the rest.
 * @param {HTMLElement} element
 * @param {{nodes: LatticeNode[], tree: Tree, scheme: Scheme, onPick: (node: LatticeNode) => void}} options
 */
export function drawLattice(element, { nodes, tree, scheme, onPick }) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  const scrolled = element.firstElementChild?.scrollLeft ?? 0;
  const spans = spansOf(nodes, tree, scheme);
  const cuts = [...new Set(spans.flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b);
  /** @type {Span[][]} */
  const rows = [];
  const cells = spans.map((span) => {
    let row = rows.findIndex((row) =>
      row.every(({ start, end }) => end <= span.start || span.end <= start),
    );
    if (row < 0) row = rows.push([]) - 1;
    rows[row].push(span);
    const cell = drawSpan(span, onPick);
    cell.style.gridArea = `${row + 1} / ${cuts.indexOf(span.start) + 1} / auto / ${cuts.indexOf(span.end) + 1}`;
    return cell;
  });
  const dir = isRightToLeft(tree.words) ? "rtl" : "ltr";
  const grid = html(
    "div",
    { class: "lattice-grid", role: "group", "aria-label": t("Other words and tags"), dir },
    ...cells,
  );
  fill(element, grid);
  grid.scrollLeft = scrolled;

  const choices = [...grid.querySelectorAll("button")];
  const key = focused?.getAttribute("data-choice");
  const first = choices.find((choice) => choice.dataset.choice === key) ?? choices[0];
  if (first) first.tabIndex = 0;
  if (focused) first?.focus();
  grid.addEventListener("focusin", ({ target }) => {
    for (const choice of choices) choice.tabIndex = choice === target ? 0 : -1;
  });
  grid.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key.startsWith("Arrow")) {
      event.preventDefault();
      neighbour(choices, /** @type {Element} */ (event.target), event.key)?.focus();
    } else if (event.key !== "Enter" && event.key !== " ") return;
    event.stopPropagation();
  });
}

/**
 * The tree's words in order, and then the other spans, likeliest first.
 * @param {LatticeNode[]} nodes
 * @param {Tree} tree
 * @param {Scheme} scheme
 */
function spansOf(nodes, tree, scheme) {
  /** @type {Map<string, Span>} */
  const spans = new Map();
  let start = 0;
  for (const word of tree.words) {
    const end = start + [...word.form.replace(/\s/g, "")].length;
    if (end > start)
      spans.set(`${start} ${end}`, {
        start,
        end,
        form: word.form,
        nodes: [],
        tag: tagOf(scheme, word),
      });
    start = end;
  }
  for (const node of nodes.toSorted((one, other) => other.probability - one.probability)) {
    const { start, end, form } = node;
    const span = spans.get(`${start} ${end}`) ?? { start, end, form, nodes: [] };
    span.nodes.push(node);
    spans.set(`${start} ${end}`, span);
  }
  return [...spans.values()];
}

/**
 * @param {Span} span
 * @param {(node: LatticeNode) => void} onPick
 */
function drawSpan({ start, end, form, nodes, tag }, onPick) {
  const unlisted = tag !== undefined && tag !== "_" && nodes.every((node) => node.tag !== tag);
  const all = unlisted ? [{ start, end, form, tag, probability: 0 }, ...nodes] : nodes;
  const choices = all.map((node) => {
    const percent = node.probability < 0.01 ? "<1%" : `${Math.round(100 * node.probability)}%`;
    return html(
      "button",
      {
        type: "button",
        tabindex: -1,
        dir: "ltr",
        "data-choice": `${start} ${end} ${node.tag}`,
        "aria-label": `${form} ${node.tag} ${percent}`,
        "aria-pressed": String(node.tag === tag),
        click: () => onPick(node),
      },
      html("span", {}, node.tag),
      " ",
      html("span", { class: "muted" }, percent),
    );
  });
  const likeliest = all.find((node) => node.tag === tag) ?? all[0];
  return html(
    "div",
    { class: tag === undefined ? "lattice-span" : "lattice-span current" },
    html("bdi", { click: () => likeliest && onPick(likeliest) }, form),
    ...choices,
  );
}

/**
 * The nearest choice in an arrow's direction, preferring those straight ahead.
 * @param {HTMLElement[]} choices
 * @param {Element} from
 * @param {string} arrow
 */
function neighbour(choices, from, arrow) {
  const a = from.getBoundingClientRect();
  const sideways = arrow === "ArrowLeft" || arrow === "ArrowRight";
  const ahead = choices.flatMap((choice) => {
    const b = choice.getBoundingClientRect();
    const gaps = {
      ArrowLeft: a.left - b.right,
      ArrowRight: b.left - a.right,
      ArrowUp: a.top - b.bottom,
      ArrowDown: b.top - a.bottom,
    };
    const gap = gaps[/** @type {keyof typeof gaps} */ (arrow)];
    const aside = sideways ? Math.abs(a.top - b.top) : Math.max(0, gaps.ArrowLeft, gaps.ArrowRight);
    return gap > -1 ? { choice, distance: gap + 10 * aside } : [];
  });
  return ahead.sort((one, other) => one.distance - other.distance)[0]?.choice;
}
