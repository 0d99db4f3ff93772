/** The table view: a row for each line of CoNLL-U, with the same `data-` names as the drawings. */

import { html, svg } from "../dom.js";
import { t } from "../language.js";
import { badgeOf, FLAGS, icon, namesOf } from "./marks.js";
import { kindOf } from "./parts.js";

/** @typedef {import("../dom.js").Child} Child */

/**
 * @param {import("./nodes.js").Figure} figure
 * @param {Tree} tree
 */
export function drawTable({ items, tokens, top }, tree) {
  const titles = [
    "#",
    t("Word"),
    t("Lemma"),
    t("Tag"),
    t("Head"),
    t("Relation"),
    t("Features"),
    t("Enhanced arcs"),
    "MISC",
  ];
  const rows = items.flatMap((item) => [
    ...tokens
      .filter(({ first }) => String(first) === item.id)
      .map(({ first, last, form, index }) => ({
        attributes: { class: "token", "data-token": index },
        cells: [
          [`${first}–${last}`],
          [value("token-form", form)],
          ...Array(6).fill([]),
          [value("minor", tree.multiword_tokens?.[index].misc)],
        ],
      })),
    rowOf(item, tree),
  ]);
  // Lemmas, features and the like take no room in a treebank that lacks them.
  const optional = [2, 6, 7, 8];
  /** @type {(_: unknown, column: number) => boolean} */
  const used = (_, column) =>
    !optional.includes(column) || rows.some(({ cells }) => cells[column].some(Boolean));
  const root = html(
    "tr",
    { class: "node top", "data-id": 0 },
    html("td", {}, "0", badge(top?.hint)),
    html("td", { class: "box", colspan: titles.filter(used).length - 1 }, t("root")),
  );
  return html(
    "table",
    { class: "word-table", role: "grid", "aria-label": t("Words") },
    html(
      "thead",
      {},
      html("tr", {}, ...titles.filter(used).map((title) => html("th", { scope: "col" }, title))),
    ),
    html(
      "tbody",
      {},
      root,
      ...rows.map(({ attributes, cells }) =>
        html(
          "tr",
          attributes,
          ...cells
            .filter(used)
            .map((cell, column) => html("td", { class: column === 1 && "box" }, ...cell)),
        ),
      ),
    ),
  );
}

/**
 * @param {import("./nodes.js").Item} item
 * @param {Tree} tree
 */
function rowOf(item, tree) {
  const { id, head, empty, mark = {} } = item;
  const row = empty === undefined ? tree.words[Number(id) - 1] : tree.empty_nodes?.[empty];
  const flags = FLAGS.filter((flag) => mark[flag]);
  /** @param {"word" | "tag" | "head" | "relation"} part */
  const pin = (part) => mark.pins?.includes(part) && inline("pin", t("pinned"));
  const kinds = ["node", kindOf(item), ...item.marks, ...flags.map((flag) => `is-${flag}`)];
  return {
    attributes: {
      class: [...kinds, ...(empty === undefined ? [] : ["empty-node"])].join(" "),
      [empty === undefined ? "data-id" : "data-empty"]: empty ?? id,
      "aria-selected": String(item.marks.includes("selected")),
    },
    /** @type {Child[][]} */
    cells: [
      [id, badge(item.hint)],
      [
        html("bdi", { class: "form" }, item.form),
        pin("word"),
        ...flags.map((flag) => inline(flag, namesOf({ [flag]: mark[flag] })[0])),
        mark.problem && html("p", { class: "problem-text" }, mark.problem),
      ],
      [value("lemma", row?.lemma)],
      [value("tag", item.tag), pin("tag")],
      head === null
        ? []
        : [
            html("span", { class: "muted small" }, `${head} `),
            value("head", head ? tree.words[head - 1]?.form : t("root")),
            pin("head"),
          ],
      [value("relation", item.relation), pin("relation")],
      [value("minor", row?.feats)],
      [value("enhanced-text", row?.deps)],
      [value("minor", row?.misc)],
    ],
  };
}

/** @type {(kind: string, text: string | undefined) => Child} */
const value = (kind, text) =>
  !!text && text !== "_" && html("bdi", { class: kind, title: text }, text);

/** @type {(name: Parameters<typeof icon>[0], title: string) => SVGElement} */
const inline = (name, title) =>
  svg(
    "svg",
    { viewBox: "-8 -8 16 16", role: "img", "aria-label": title },
    svg("title", {}, title),
    icon(name),
  );

/** @param {import("./nodes.js").Hint} [hint] */
function badge(hint) {
  if (!hint) return null;
  const { kind, text } = badgeOf(hint);
  return html("span", { class: kind }, text);
}
