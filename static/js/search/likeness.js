/** "Find others like this": a Grew request from the words picked in a tree. */

import { addressOf } from "../address.js";
import { projectPath } from "../api.js";
import { fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { tagOf } from "../scheme.js";
import { treeFigure } from "../tree/card.js";
import { openSheet } from "./sheet.js";

/** @typedef {Record<"forms" | "tags" | "relations" | "order", boolean>} Alike */

/** @param {string} value */
const spelt = (value) =>
  /^[A-Za-z][A-Za-z0-9]*$/.test(value) ? value : `"${value.replace(/["\\]/g, "\\$&")}"`;

/** @param {number[]} ids In sentence order. */
const namesOf = (ids) => new Map(ids.map((id, place) => [id, `W${place + 1}`]));

/** @type {(tree: Tree, scheme: Scheme, ids: number[], alike: Alike) => string} */
function requestFor({ words }, scheme, ids, alike) {
  const names = namesOf(ids);
  /** @param {number} id */
  const pickedAbove = (id) => {
    let head = words[id - 1].head;
    for (let steps = 0; head && !names.has(head) && steps < words.length; steps++)
      head = words[head - 1].head;
    return head && head !== id && names.has(head) ? head : 0;
  };
  const nodes = ids.map((id) => {
    const tag = tagOf(scheme, words[id - 1]);
    const tests = [
      alike.forms && `form=${spelt(words[id - 1].form)}`,
      alike.tags && tag !== "_" && `${scheme.tag_column}=${spelt(tag)}`,
    ];
    return `${names.get(id)} [${tests.filter(Boolean).join(", ") || 'form<>"__0__"'}]`;
  });
  const edges = ids.flatMap((id) => {
    const { head = null, relation = "_" } = words[id - 1];
    const labelled = alike.relations && head !== null && relation !== "_";
    const arrow = labelled ? `-[${spelt(relation)}]->` : "->";
    const above = pickedAbove(id);
    if (above) return `${names.get(above)} ${above === head ? arrow : "->>"} ${names.get(id)}`;
    // The top of a picked phrase may have any function.
    const governs = ids.some((other) => pickedAbove(other) === id);
    return labelled && !governs ? `* ${arrow} ${names.get(id)}` : [];
  });
  const order = ids.slice(1).map((id, place) => `${names.get(ids[place])} << ${names.get(id)}`);
  const lines = [nodes, edges, alike.order ? order : []].filter((line) => line.length);
  return `pattern {\n${lines.map((line) => `  ${line.join("; ")}`).join(";\n")}\n}`;
}

/**
 * @param {Tree} tree
 * @param {Project} project
 * @param {number[]} selected The words picked at first.
 */
export function findOthers(tree, project, selected) {
  const picked = new Set(selected.filter(Boolean));
  /** @type {Alike} */
  const alike = { forms: picked.size === 1, tags: true, relations: true, order: false };
  const labels = {
    forms: t("Same words"),
    tags: t("Same tags"),
    relations: t("Same relations"),
    order: t("Same order"),
  };
  /** @param {number} id */
  const toggle = (id) => {
    if (id && !picked.delete(id)) picked.add(id);
    show();
  };
  const figure = treeFigure(tree, project, { match: [...picked] });
  figure.classList.add("picking");
  figure.addEventListener("click", ({ target }) => {
    if (target instanceof Element)
      toggle(Number(target.closest("[data-id]")?.getAttribute("data-id") ?? 0));
  });
  const picks = tree.words.map(({ form }, index) =>
    html("button", { click: () => toggle(index + 1) }, form),
  );
  const options = /** @type {(keyof Alike)[]} */ (Object.keys(labels)).map((name) => {
    const change = () => {
      alike[name] = !alike[name];
      show();
    };
    const box = html("input", { type: "checkbox", checked: alike[name], change });
    return html("label", { class: "tick" }, box, labels[name]);
  });
  const request = html("pre", { class: "request" });
  const link = html("a", { class: "button primary" }, t("Search"));

  function show() {
    const ids = [...picked].sort((a, b) => a - b);
    const text = ids.length ? requestFor(tree, project.scheme, ids, alike) : "";
    for (const [index, pick] of picks.entries()) {
      set(pick, { "aria-pressed": `${picked.has(index + 1)}` });
      const node = figure.querySelector(`.node[data-id="${index + 1}"]`);
      node?.classList.toggle("match", picked.has(index + 1));
    }
    fill(request, text || t("Pick one or more words."));
    set(link, { href: !!text && `${projectPath}search/${addressOf({ request: text })}` });
  }

  show();
  openSheet(
    t("Find others like this"),
    html("p", { class: "muted small" }, t("Click words to pick them, in the tree or below it.")),
    figure,
    html("div", { class: "row picks", dir: "auto", lang: project.language }, ...picks),
    request,
    html("div", { class: "row spread" }, html("div", { class: "row" }, ...options), link),
  );
  link.focus();
}
