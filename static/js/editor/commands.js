/** Every action, once. The keys, the buttons and the list under `?` all come from this table. */

import { byId } from "../dom.js";
import { t } from "../language.js";
import { findOthers } from "../search/likeness.js";
import { download } from "../tree/download.js";
import { isRightToLeft } from "../tree/nodes.js";
import { approve, sendBack } from "../work/verdicts.js";
import { doubtfulWords } from "./assistant.js";
import * as forms from "./forms.js";
import { ASPECTS, withoutPins, withPins } from "./pins.js";
import { review } from "./reviewing.js";
import { deleteWord, mergeWords, toggleSpace } from "./spans.js";
import { askSplit } from "./splitter.js";

/**
 * @typedef {object} Editor
 * @property {import("./state.js").EditorState} state
 * @property {import("./navigation.js").Navigation} navigation
 * @property {import("./saving.js").Saver} saver
 * @property {import("./assistant.js").Assistant} assistant
 * @property {import("./panels.js").Panels} panels
 * @property {import("../tree/view.js").TreeView} view
 */
/**
 * Its name, its label, its keys by `event.code`, what it does (given which of the keys was
 * pressed), and whether it can be done now.
 * @typedef {[string, string, string[], (key: number) => unknown, (() => unknown)?]} Command
 */

const PAN = 120;
const DIGITS = [..."1234567890"].map((digit) => `Digit${digit}`);

/** @type {(editor: Editor) => [string, Command[]][]} In groups, each with its title. */
export const commandsOf = (editor) => [
  [t("Move"), moving(editor)],
  [t("Annotate"), annotating(editor)],
  [t("Words"), segmenting(editor)],
  [t("Parser"), parsing(editor)],
  [t("Sentence"), managing(editor)],
  [t("View"), viewing(editor)],
];

/** @type {(editor: Editor) => Command[]} */
// biome-ignore format: a table
function moving({ state, navigation, view }) {
  /** @param {number} step */
  const move = (step) => {
    const { length } = state.tree.words;
    state.select(state.selected ? ((state.selected - 1 + step + length) % length) + 1 : 1);
  };
  const inTable = () => view.mode === "table";
  const leftwards = () => (!inTable() && isRightToLeft(state.tree.words) ? 1 : -1);
  const under = () => state.tree.words.findIndex(({ head }) => head === state.selected) + 1;
  return [
    ["left", t("Word to the left"), ["ArrowLeft"], () => move(leftwards())],
    ["right", t("Word to the right"), ["ArrowRight"], () => move(-leftwards())],
    ["up", t("Its head"), ["ArrowUp"], () => inTable() ? move(-1) : state.select(state.word?.head || state.selected)],
    ["down", t("Its first dependent"), ["ArrowDown"], () => inTable() ? move(1) : state.select(under() || state.selected)],
    ["first", t("First word"), ["Home"], () => state.select(1)],
    ["last", t("Last word"), ["End"], () => state.select(state.tree.words.length)],
    ["deselect", t("Back, or select nothing"), ["Escape"], () => state.select(state.preview === null ? 0 : state.selected)],
    ["previous", t("Previous sentence"), ["PageUp", "Comma"], () => navigation.open(state.sentence.previous), () => state.sentence.previous],
    ["next", t("Next sentence"), ["PageDown", "Period"], () => navigation.open(state.sentence.next), () => state.sentence.next],
  ];
}

/** @type {(editor: Editor) => Command[]} */
// biome-ignore format: a table
function annotating({ state, navigation, panels }) {
  const onWord = () => state.editable && state.word;
  return [
    ["head", t("Choose the head"), ["KeyH"], () => state.update({ headKeys: "", preview: null }), onWord],
    ["tag", t("Tag"), ["KeyT"], () => panels.edit("tag"), onWord],
    ["relation", t("Relation"), ["KeyR"], () => panels.edit("relation"), onWord],
    ["lemma", t("Lemma"), ["KeyL"], () => panels.edit("lemma"), onWord],
    ["feats", t("Features"), ["KeyF"], () => panels.edit("feats"), onWord],
    ["misc", t("MISC"), ["Shift+KeyF"], () => panels.edit("misc"), onWord],
    ["deps", t("Enhanced arcs"), ["Shift+KeyH"], () => panels.edit("deps"), onWord],
    ["undo", t("Undo"), ["Ctrl+KeyZ"], () => navigation.travel("undo"), () => state.editable && state.work.past.length],
    ["redo", t("Redo"), ["Ctrl+Shift+KeyZ", "Ctrl+KeyY"], () => navigation.travel("redo"), () => state.editable && state.work.future.length],
  ];
}

/** @type {(editor: Editor) => Command[]} */
// biome-ignore format: a table
function segmenting({ state }) {
  const { scheme } = state;
  const onWord = () => state.editable && state.word;
  /** @param {1 | -1} side */
  const merge = (side) => state.editWords(mergeWords(state.tree, scheme, state.selected, side));
  const remove = () => {
    const tree = deleteWord(state.tree, scheme, state.selected);
    state.editWords(tree, Math.min(state.selected, tree.words.length));
  };
  return [
    ["split", t("Split"), ["KeyS"], () => askSplit(state), onWord],
    ["merge", t("Merge with the next"), ["KeyM"], () => merge(1), onWord],
    ["merge-back", t("Merge with the previous"), ["Shift+KeyM"], () => merge(-1), onWord],
    ["respell", t("Correct the spelling"), ["KeyE"], () => forms.askSpelling(state), onWord],
    ["insert", t("Insert a word after"), ["KeyI"], () => forms.askWord(state, state.selected), () => state.editable],
    ["insert-before", t("Insert a word before"), ["Shift+KeyI"], () => forms.askWord(state, state.selected - 1), onWord],
    ["delete", t("Delete the word"), ["KeyX", "Delete"], remove, onWord],
    ["space", t("Space after, or none"), ["KeyB"], () => state.editWords(toggleSpace(state.tree, scheme, state.selected)), onWord],
    ["token", t("Multiword token"), ["KeyG"], () => forms.askToken(state), onWord],
    ["empty", t("Add an empty node"), ["KeyO"], () => forms.askEmptyNode(state), () => state.editable],
  ];
}

/** @type {(editor: Editor) => Command[]} */
// biome-ignore format: a table
function parsing({ state, assistant, panels }) {
  const withParser = () => state.editable && assistant.available;
  const withCandidates = () => state.offers.length;
  /** @param {number} step */
  const look = (step) => {
    const { length } = state.offers;
    state.update({ preview: ((state.preview ?? 0) + step + length) % length });
  };
  const toCheck = () => {
    const ids = [...doubtfulWords(state), ...(state.problems ?? []).flatMap(({ word }) => word ?? [])];
    return ids.sort((a, b) => a - b);
  };
  const pin = () => {
    const { pins, selected } = state;
    if (pins[selected]) state.setPins(withoutPins(pins, selected, ASPECTS));
    else state.setPins(withPins(pins, [[selected, ASPECTS]]));
  };
  return [
    ["doubtful", t("Next doubtful word"), ["KeyN"], () => state.select(toCheck().find((id) => id > state.selected) ?? toCheck()[0]), () => toCheck().length],
    ["take", t("Take a candidate"), DIGITS, (key) => assistant.take(key), () => state.editable && withCandidates()],
    ["look-on", t("Look at the next candidate"), ["BracketRight"], () => look(1), withCandidates],
    ["look-back", t("Look at the previous one"), ["BracketLeft"], () => look(-1), withCandidates],
    ["take-shown", t("Take the one shown"), ["Enter"], () => assistant.take(state.preview ?? 0), () => state.editable && state.preview !== null],
    ["lattice", t("Other segmentations"), ["KeyW"], () => panels.toggleLattice(), () => withParser() && assistant.hasModel],
    ["pin", t("Pin or release the word"), ["KeyP"], pin, () => state.editable && state.word],
    ["release", t("Release all pins"), ["Shift+KeyP"], () => state.setPins({}), () => state.editable && Object.keys(state.pins).length],
    ["reparse", t("Re-parse now"), ["KeyA"], () => assistant.reparse(), withParser],
    ["automatic", t("Re-parsing on or off"), ["Shift+KeyA"], () => assistant.toggle(), withParser],
  ];
}

/** @type {(editor: Editor) => Command[]} */
// biome-ignore format: a table
function managing(editor) {
  const { state, navigation, panels } = editor;
  return [
    ["finish", t("Done, and open the next"), ["KeyD", "Ctrl+Enter"], () => navigation.finish(), () => state.editable || (state.obstacle && !state.project.frozen)],
    ["reopen", t("Reopen"), ["Shift+KeyD"], () => navigation.reopen(), () => state.editable && state.finished],
    ["approve", t("Approve"), ["Shift+KeyY"], () => review(editor, approve), () => state.editable && state.reviewable && state.sentence.status === "done"],
    ["send-back", t("Send back"), ["Shift+KeyB"], () => review(editor, sendBack), () => state.editable && state.reviewable],
    ["split-sentence", t("End the sentence at this word"), ["Shift+KeyS"], () => navigation.regroup("split", { after: state.selected }), () => state.editable && state.shared && state.word && state.selected < state.tree.words.length],
    ["join", t("Join with the next sentence"), ["Shift+KeyJ"], () => navigation.regroup("join"), () => state.editable && state.shared && state.sentence.next],
    ["inspect", t("Word and candidates"), ["KeyQ"], () => panels.show("word")],
    ["comments", t("Comments"), ["KeyC"], () => panels.show("comments")],
    ["history", t("History"), ["KeyY"], () => panels.show("history")],
    ["guidelines", t("Guidelines"), ["Shift+KeyG"], () => panels.show("guidelines")],
    ["like", t("Find others like this"), ["KeyU"], () => findOthers(state.tree, state.project, [state.selected])],
    ["help", t("All actions"), ["Shift+Slash", "Slash"], () => byId("actions", HTMLDialogElement).showModal()],
  ];
}

/** @type {(editor: Editor) => Command[]} */
// biome-ignore format: a table
function viewing({ state, view }) {
  const modes = /** @type {const} */ (["tree", "arcs", "table"]);
  const cycle = () => {
    view.mode = modes[(modes.indexOf(view.mode) + 1) % modes.length];
    state.update();
  };
  const ways = [[-1, 0], [1, 0], [0, -1], [0, 1]];
  /** @param {"svg" | "png" | "tex"} format */
  const save = (format) => download(state.shown, state.scheme, format, view.mode, `sentence-${state.sentence.id}`);
  return [
    ["view", t("Tree, arcs or table"), ["KeyV"], cycle],
    ["zoom-in", t("Zoom in"), ["Equal", "Shift+Equal"], () => view.zoom(1.25)],
    ["zoom-out", t("Zoom out"), ["Minus"], () => view.zoom(0.8)],
    ["fit", t("Fit the screen"), ["KeyZ"], () => view.fit()],
    ["pan", t("Pan"), ["Left", "Right", "Up", "Down"].map((way) => `Shift+Arrow${way}`), (key) => view.pan(PAN * ways[key][0], PAN * ways[key][1])],
    ["fold", t("Fold or unfold the subtree"), ["KeyK"], () => view.toggleFold(state.selected), () => state.word],
    ["svg", t("Download as SVG"), ["Shift+Digit1"], () => save("svg")],
    ["png", t("Download as PNG"), ["Shift+Digit2"], () => save("png")],
    ["tex", t("Download as LaTeX"), ["Shift+Digit3"], () => save("tex")],
  ];
}
