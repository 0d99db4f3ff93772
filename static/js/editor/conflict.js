/** Two versions of a sentence, side by side, and the choice between them. */

import { byId } from "../dom.js";
import { t } from "../language.js";
import { TreeView } from "../tree/view.js";
import { counterparts } from "./difference.js";
import { differenceMarks } from "./stage.js";

const CELLS = /** @type {const} */ (["lemma", "upos", "xpos", "feats", "deps", "misc"]);

/**
 * @param {import("./state.js").EditorState} state
 * @param {import("./saving.js").Saver} saver
 */
export function mountConflict(state, saver) {
  const { scheme } = state;
  const [mine, theirs] = /** @type {const} */ (["mine", "theirs"]).map((side) => {
    byId(`keep-${side}`).addEventListener("click", () => saver.resolve(side));
    const view = new TreeView(byId(`${side}-tree`), { scheme });
    /** @type {(tree: Tree, other: Tree) => void} */
    return (tree, other) => {
      view.reset();
      view.draw({
        tree,
        selected: 0,
        marks: differenceMarks(tree, other, scheme),
        hints: new Map(),
      });
      const cells = undrawnCells(tree, other, scheme).join(" · ");
      byId(`${side}-cells`).textContent = cells && t("Also: {cells}", { cells });
    };
  });
  state.follow(
    () => [state.work.theirs],
    () => {
      const other = state.work.theirs?.tree;
      byId("conflict").hidden = !other;
      byId("drawing").hidden = Boolean(other);
      byId(other ? "conflict" : "canvas").focus();
      if (!other) return;
      mine(state.tree, other);
      theirs(other, state.tree);
    },
  );
}

/**
 * The differences that a drawing does not show.
 * @param {Tree} tree
 * @param {Tree} other
 * @param {Scheme} scheme
 */
function undrawnCells(tree, other, scheme) {
  const ids = counterparts(tree, other);
  return tree.words.flatMap((word, index) => {
    const twin = other.words[(ids[index + 1] ?? 0) - 1];
    const cells = CELLS.filter(
      (cell) => twin && cell !== scheme.tag_column && word[cell] !== twin[cell],
    );
    return cells.map((cell) => `${word.form} ${cell.toUpperCase()} ${word[cell]}`);
  });
}
