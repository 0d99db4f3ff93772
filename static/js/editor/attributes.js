/** The attribute editor: the selected word's tag, relation and head. */

import { byId, fill, html } from "../dom.js";
import { baseRelation, tagOf } from "../scheme.js";
import { toast } from "../toast.js";
import { offerLabels } from "../widgets.js";
import { changedWords } from "./difference.js";
import { setRelation, setTag, subtree } from "./edits.js";

/** @typedef {import("./state.js").EditorState} EditorState */

/** @param {EditorState} state */
export function mountAttributes(state) {
  const { scheme } = state;
  offerLabels(scheme);
  mountLabel(state, "tag", {
    read: (word) => tagOf(scheme, word),
    write: (id, tag) => setTag(state.shown, scheme, id, tag),
    about: (tag) => scheme.tags[tag],
  });
  mountLabel(state, "relation", {
    read: (word) => word.relation ?? "_",
    write: (id, relation) => setRelation(state.shown, id, relation),
    about: (relation) => scheme.relations[relation] ?? scheme.relations[baseRelation(relation)],
  });
  const head = byId("head", HTMLSelectElement);
  head.addEventListener("change", () =>
    state.attach(state.selected, head.value ? Number(head.value) : null),
  );

  state.watch(() => {
    const word = state.shown.words[state.selected - 1];
    byId("no-word").hidden = Boolean(word);
    byId("attributes").hidden = !word;
    if (!word) return;
    byId("word").textContent = word.form;
    const below = subtree(state.shown, state.selected);
    const options = state.shown.words.map(({ form }, index) =>
      html("option", { value: index + 1, disabled: below.has(index + 1) }, `${index + 1} ${form}`),
    );
    fill(
      head,
      html("option", { value: "" }, "none"),
      html("option", { value: 0 }, "root"),
      ...options,
    );
    head.value = String(word.head ?? "");
    byId("confidence").textContent = describeConfidence(state);
  });
}

/**
 * A field that empties while it has the focus, so that its list offers every label.
 * @param {EditorState} state
 * @param {string} name
 * @param {{read: (word: Word) => string, write: (id: number, label: string) => Tree, about: (label: string) => string | undefined}} label
 */
function mountLabel(state, name, { read, write, about }) {
  const input = byId(name, HTMLInputElement);
  const show = () => {
    const word = state.shown.words[state.selected - 1];
    const value = word ? read(word).replace(/^_$/, "") : "";
    input.placeholder = value;
    if (document.activeElement !== input) input.value = value;
    byId(`${name}-about`).textContent = value && (about(value) ?? "Not in the scheme");
  };
  input.addEventListener("focus", () => {
    input.value = "";
  });
  input.addEventListener("blur", show);
  input.addEventListener("change", () => {
    const typed = input.value.trim();
    if (/\s/.test(typed)) return toast(`A ${name} cannot contain a space.`);
    if (!typed) return;
    // Upper or lower case will do for a label that the scheme has.
    const known = [...(input.list?.options ?? [])].map((option) => option.value);
    const alike = known.includes(typed)
      ? typed
      : known.find((each) => each.toLowerCase() === typed.toLowerCase());
    state.edit(write(state.selected, alike ?? typed));
  });
  input.addEventListener("keyup", (event) => event.key === "Enter" && byId("canvas").focus());
  state.watch(show);
}

/** @param {EditorState} state */
function describeConfidence({ candidates, shown, scheme, selected }) {
  const candidate = candidates.find(({ tree }) => changedWords(tree, shown, scheme).length === 0);
  const confidence = candidate?.confidence[selected - 1];
  if (!confidence) return "";
  const parts = Object.entries(confidence).map(
    ([what, share]) => `${what} ${Math.round(100 * share)}%`,
  );
  return `The parser’s confidence: ${parts.join(", ")}.`;
}
