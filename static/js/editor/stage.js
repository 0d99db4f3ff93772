/** The tree widget: what it marks, and what its gestures do. */

import { byId } from "../dom.js";
import { TreeView } from "../tree/view.js";
import { doubtfulWords } from "./assistant.js";
import { differences } from "./difference.js";
import { askEmptyNode, askSpelling, askToken } from "./forms.js";
import { attach, headHints } from "./heads.js";
import { attempt } from "./keys.js";

/** @typedef {import("./state.js").EditorState} EditorState */

/**
 * A click on a word selects it or, while a head is being chosen, makes it the head.
 * @param {EditorState} state
 * @param {number} id
 */
export function pickWord(state, id) {
  if (state.headKeys !== null) attempt(() => attach(state, state.selected, id));
  else state.select(state.preview === null ? id : 0);
}

/**
 * @param {EditorState} state
 * @param {import("./panels.js").Panels} panels
 */
export function mountStage(state, panels) {
  const canvas = byId("canvas");
  const mayEdit = () => state.editable && state.preview === null;
  const view = new TreeView(canvas, {
    scheme: state.scheme,
    onSelect: (id) => pickWord(state, id),
    onAttach: (id, head) => mayEdit() && attempt(() => attach(state, id, head)),
    onActivate: (id, field) => {
      if (!mayEdit()) return;
      state.select(id);
      if (field === "form") askSpelling(state);
      else panels.edit(field);
    },
    onSelectExtra: ({ kind, index }) => {
      if (!mayEdit()) return;
      if (kind === "empty") askEmptyNode(state, index);
      else askToken(state, state.tree.multiword_tokens?.[index].first);
    },
  });
  state.follow(
    () => [state.work],
    () => view.reset(),
  );
  state.follow(
    () => [
      ...[state.work.version, state.shown, state.selected, state.headKeys, view.mode],
      ...[state.candidates, state.moved, state.commented, state.problems, state.sentence.status],
      state.headKeys !== null && state.choices,
      state.headKeys !== null && state.left,
    ],
    () => {
      const previewing = state.preview !== null;
      canvas.classList.toggle("previewing", previewing);
      const selected = previewing ? 0 : state.selected;
      view.draw({ tree: state.shown, selected, marks: marksOf(state), hints: headHints(state) });
    },
  );
  return view;
}

/** @type {(tree: Tree, other: Tree, scheme: Scheme) => Map<number, {differs: boolean}>} */
export const differenceMarks = (tree, other, scheme) =>
  new Map([...differences(tree, other, scheme).keys()].map((id) => [id, { differs: true }]));

/** @param {EditorState} state */
function marksOf(state) {
  if (state.preview !== null) return differenceMarks(state.shown, state.tree, state.scheme);
  const doubtful = doubtfulWords(state);
  // What is merely missing shows without an alarm, as a question mark or a dashed outline.
  const problems = (state.problems ?? []).filter(({ code }) => !code.startsWith("no-"));
  const marks = state.tree.words.map((_, index) => {
    const id = index + 1;
    const mark = {
      pins: state.pins[id],
      moved: state.moved.has(id),
      doubtful: doubtful.includes(id),
      commented: state.commented.has(id),
      problem: problems.find(({ word }) => word === id)?.message,
    };
    return /** @type {const} */ ([id, mark]);
  });
  return new Map(marks);
}
