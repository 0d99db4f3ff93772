/** What stands beside and under the tree: the word, comments, history, and the lattice. */

import { send } from "../api.js";
import { byId, set } from "../dom.js";
import { mountComments } from "../review/comments.js";
import { mountHistory } from "../review/history.js";
import { mountGuidelines } from "../scheme/guidelines.js";
import { tagOf } from "../scheme.js";
import { drawLattice } from "../tree/lattice.js";
import { same, spansOf } from "./difference.js";
import { setTag } from "./edits.js";
import { attempt } from "./keys.js";
import { carveWord } from "./spans.js";

const TAGS_PER_WORD = 2;
const NAMES = /** @type {const} */ (["word", "comments", "history", "guidelines"]);

export class Panels {
  #state;
  #comments;
  /** @type {ReturnType<typeof mountGuidelines> | undefined} */
  #guidelines;
  /** @type {(typeof NAMES)[number]} */
  #open = "word";

  /** @param {import("./state.js").EditorState} state */
  constructor(state) {
    this.#state = state;
    const { project } = state;
    const history = mountHistory(byId("history-panel"), {
      project,
      editable: () => state.editable,
      onRestore: (tree) => state.edit(tree, { reparse: false }),
    });
    this.#comments = mountComments(byId("comments-panel"), {
      project,
      onChange: (commented) =>
        same([...commented], [...state.commented]) ||
        queueMicrotask(() => state.update({ commented })),
      onSelect: (id) => state.select(id),
    });
    state.follow(
      () => [this.#open, state.sentence.id, state.sentence.revision],
      () => this.#open === "history" && history.show(state.sentence),
    );
    state.follow(
      () => [state.sentence, state.tree, state.selected],
      () => this.#comments.show(state.sentence, state.tree, state.selected),
    );
    state.follow(
      () => [this.#open, state.word],
      () => this.#open === "guidelines" && this.#showGuidelines(),
    );
    state.follow(
      () => [state.tree],
      () => attempt(() => this.#drawLattice()),
    );
  }

  /** @param {(typeof NAMES)[number]} name */
  show(name) {
    this.#open = name;
    for (const each of NAMES) {
      byId(`${each}-panel`).hidden = each !== name;
      set(byId(`${each}-tab`), { "aria-pressed": `${each === name}` });
    }
    this.#state.update();
    if (name === "comments") this.#comments.focus();
    else byId(name === "history" ? "history-panel" : "canvas").focus();
  }

  /** @param {string} field The id of one of the attribute editor's fields. */
  edit(field) {
    this.#state.update({ preview: null, headKeys: null });
    this.show("word");
    const input = byId(field, HTMLInputElement);
    input.closest("details")?.toggleAttribute("open", true);
    input.focus();
  }

  /** At the selected word's tag, and then at its relation if that has a section too. */
  #showGuidelines() {
    const { word, scheme } = this.#state;
    this.#guidelines ??= mountGuidelines(byId("guidelines-panel"));
    for (const label of word ? [tagOf(scheme, word), word.relation] : [])
      if (label) this.#guidelines.show(label);
  }

  async toggleLattice() {
    const drawer = byId("lattice-drawer");
    drawer.hidden = !drawer.hidden;
    if (drawer.hidden) return byId("canvas").focus();
    await this.#drawLattice(true);
  }

  /** @param {boolean} [focus] */
  async #drawLattice(focus) {
    const state = this.#state;
    const { tree, scheme, sentence } = state;
    if (byId("lattice-drawer").hidden) return;
    const { nodes } = await send("POST", `sentences/${sentence.id}/lattice/`, { tree });
    if (state.tree !== tree) return;
    /** @param {{start: number, end: number, tag: string}} node */
    const pick = (node) => {
      if (state.tree !== tree) return; // its offsets are those of another tree
      const { tree: carved, id } = carveWord(tree, scheme, node);
      state.edit(setTag(carved, scheme, id, node.tag), {
        pin: [[id, ["word", "tag"]]],
        select: id,
      });
      byId("canvas").focus();
    };
    const element = byId("lattice");
    drawLattice(element, {
      nodes: likeliest(nodes, tree, scheme),
      tree,
      scheme,
      onPick: (node) => attempt(() => pick(node)),
    });
    const entry = element.querySelector('[tabindex="0"]');
    if (focus && (entry instanceof HTMLElement || entry instanceof SVGElement)) entry.focus();
  }
}

/**
 * Each word's best tags and the one that it has. More would push the other words out of sight.
 * @param {import("../tree/lattice.js").LatticeNode[]} nodes
 * @param {Tree} tree
 * @param {Scheme} scheme
 */
function likeliest(nodes, tree, scheme) {
  const chosen = spansOf(tree).map(
    ({ start, end }, index) => `${start} ${end} ${tagOf(scheme, tree.words[index])}`,
  );
  return nodes.filter(({ start, end, tag, probability }) => {
    const better = nodes.filter(
      (other) => other.start === start && other.end === end && other.probability > probability,
    );
    return better.length < TAGS_PER_WORD || chosen.includes(`${start} ${end} ${tag}`);
  });
}
