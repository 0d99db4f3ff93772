/** The string display: the sentence as written, with the selected subtree highlighted. */

import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { subtree } from "./edits.js";
import { isSpaceWord, tokensOf } from "./text.js";
import { spells } from "./tokens.js";

/**
 * @param {import("./state.js").EditorState} state
 * @param {(id: number) => void} onSelect
 */
export function mountString(state, onSelect) {
  const draw = () => {
    const { shown, scheme } = state;
    const selected = state.preview === null ? state.selected : 0;
    const within = selected ? subtree(shown, selected) : new Set();
    /** @type {(text: string, ids: number[]) => HTMLElement} */
    const piece = (text, ids) => {
      const marks = [
        ids.some((id) => within.has(id)) && "within",
        ids.includes(selected) && "selected",
      ];
      const click = () => onSelect(ids[(ids.indexOf(selected) + 1) % ids.length]);
      return html("span", { class: marks.filter(Boolean).join(" "), click }, text);
    };
    const parts = tokensOf(shown, scheme).flatMap(({ first, last, text, gap }) => {
      const ids = Array.from({ length: last - first + 1 }, (_, index) => first + index);
      if (!spells(shown, { first, last, form: text })) return [piece(text, ids), gap];
      return [...ids.map((id) => piece(shown.words[id - 1].form, [id])), gap];
    });
    fill(byId("string"), ...(parts.length ? parts : [state.sentence.text]));
  };
  state.follow(() => [state.shown, state.selected], draw);
  state.follow(
    () => [state.selected],
    () =>
      requestAnimationFrame(() =>
        byId("string").querySelector(".selected")?.scrollIntoView({ block: "nearest" }),
      ),
  );
}

/**
 * What to call a word, or a head, in a list.
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {number | null | undefined} id
 */
export function nameOf(tree, scheme, id) {
  if (!id) return id === 0 ? t("root") : t("none");
  return isSpaceWord(scheme, tree.words[id - 1]) ? "␣" : tree.words[id - 1].form;
}
