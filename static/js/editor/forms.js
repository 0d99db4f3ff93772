/** The edits that ask for some text first. */

import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { fieldsOf } from "../widgets.js";
import { Refusal } from "./edits.js";
import { addEmptyNode, deleteEmptyNode, emptyId, setEmptyNode } from "./enhanced.js";
import { insertWord, respell } from "./spans.js";
import { tokenAt } from "./text.js";
import { deleteToken, joinedForms, setToken } from "./tokens.js";

/** @typedef {import("./state.js").EditorState} EditorState */

/**
 * A refusal is shown in the form, which stays open with what was typed.
 * @param {string} title
 * @param {[name: string, label: string, value?: string | number][]} fields
 * @param {(values: Record<string, string>) => void} apply
 * @param {() => void} [remove]
 */
function ask(title, fields, apply, remove) {
  const dialog = byId("question", HTMLDialogElement);
  const reason = html("p", { class: "refusal", role: "alert" });
  /** @param {() => void} action */
  const conclude = (action) => {
    try {
      action();
      dialog.close();
      byId("canvas").focus();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reason.textContent = error.message;
    }
  };
  const inputs = fields.map(([name, label, value]) =>
    html("label", {}, label, html("input", { name, value, dir: "auto", autocomplete: "off" })),
  );
  /** @param {SubmitEvent} event */
  const submit = (event) => {
    event.preventDefault();
    conclude(() => apply(fieldsOf(form)));
  };
  const form = html(
    "form",
    { class: "stack", submit },
    html("h2", { id: "question-title" }, title),
    html("div", { class: "cells" }, ...inputs),
    reason,
    html(
      "div",
      { class: "row" },
      html("button", { class: "primary" }, t("Apply")),
      html("button", { type: "button", click: () => dialog.close() }, t("Cancel")),
      remove &&
        html(
          "button",
          { type: "button", class: "quiet", click: () => conclude(remove) },
          t("Remove"),
        ),
    ),
  );
  fill(dialog, form).showModal();
  form.querySelector("input")?.select();
}

/** @param {EditorState} state */
export function askSpelling(state) {
  ask(t("Correct the spelling"), [["form", t("Form"), state.word?.form]], ({ form }) =>
    state.editWords(respell(state.tree, state.scheme, state.selected, form)),
  );
}

/**
 * @param {EditorState} state
 * @param {number} after
 */
export function askWord(state, after) {
  ask(t("Insert a word"), [["form", t("Form")]], ({ form }) =>
    state.editWords(insertWord(state.tree, state.scheme, after, form), after + 1),
  );
}

/**
 * Edit the token that a word is in, or make one that starts with it.
 * @param {EditorState} state
 * @param {number} [id]
 */
export function askToken(state, id = state.selected) {
  const { tree, scheme } = state;
  const token = tokenAt(tree, id);
  const index = token && tree.multiword_tokens?.indexOf(token);
  const range = token ?? { first: id, last: id + 1 };
  ask(
    t("Multiword token"),
    [
      ["form", t("Form"), token?.form ?? joinedForms(tree, range)],
      ["misc", t("MISC"), token?.misc ?? "_"],
      ["first", t("First word"), range.first],
      ["last", t("Last word"), range.last],
    ],
    ({ form, misc, first, last }) => {
      const cells = { form, misc, first: Number(first), last: Number(last) };
      state.edit(setToken(state.tree, scheme, cells, index));
    },
    index === undefined ? undefined : () => state.edit(deleteToken(state.tree, scheme, index)),
  );
}

/**
 * Edit an empty node, or add one after the selected word.
 * @param {EditorState} state
 * @param {number} [index]
 */
export function askEmptyNode(state, index) {
  const node = index === undefined ? undefined : state.tree.empty_nodes?.[index];
  ask(
    node ? t("Empty node {id}", { id: emptyId(node) }) : t("Add an empty node"),
    [
      ["form", t("Form"), node?.form],
      ["lemma", t("Lemma"), node?.lemma],
      ["upos", "UPOS", node?.upos],
      ["xpos", "XPOS", node?.xpos],
      ["feats", t("Features"), node?.feats],
      ["deps", t("Enhanced arcs"), node?.deps],
      ["misc", t("MISC"), node?.misc],
    ],
    (cells) => {
      const { tree, selected } = state;
      state.edit(
        index === undefined
          ? addEmptyNode(tree, selected, cells)
          : setEmptyNode(tree, index, cells),
      );
    },
    index === undefined ? undefined : () => state.edit(deleteEmptyNode(state.tree, index)),
  );
}

/**
 * List the sentence's multiword tokens and empty nodes, each a way into its form.
 * @param {EditorState} state
 */
export function mountExtras(state) {
  /** @type {(id: string, row: Word, click: () => void) => HTMLElement} */
  const chip = (id, { form }, click) =>
    html(
      "button",
      { class: "chip", disabled: !state.editable, click },
      html("span", { class: "share" }, id),
      html("bdi", {}, form),
    );
  state.follow(
    () => [state.tree, state.editable],
    () => {
      const { multiword_tokens: tokens = [], empty_nodes: nodes = [] } = state.tree;
      byId("extras").hidden = !tokens.length && !nodes.length;
      fill(
        byId("extra-rows"),
        ...tokens.map((row) =>
          chip(`${row.first}-${row.last}`, row, () => askToken(state, row.first)),
        ),
        ...nodes.map((row, index) => chip(emptyId(row), row, () => askEmptyNode(state, index))),
      );
    },
  );
}
