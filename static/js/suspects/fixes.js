/** What can be done about a suspect. Each action gives back the function that undoes it. */

import { get, send } from "../api.js";
import { Refusal, setHead, setRelation, setTag } from "../editor/edits.js";
import { carryPins, withPins } from "../editor/pins.js";
import { mergeWords, splitWord } from "../editor/spans.js";
import { graphemes } from "../editor/text.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { isFinished } from "../widgets.js";

/** @type {(form: string, length: number) => string[]} The server counts code points. */
const halves = (form, length) => [
  [...form].slice(0, length).join(""),
  [...form].slice(length).join(""),
];

/**
 * @param {Tree} tree
 * @param {Fix} fix
 */
export function describeFix({ words }, { word, change, value }) {
  const { form } = words[word - 1];
  if (change === "tag") return t("Tag “{form}” as {value}", { form, value });
  if (change === "relation") return t("Make “{form}” {value}", { form, value });
  if (change === "head")
    return t("Move “{form}” under “{head}”", { form, head: words[value - 1].form });
  if (change === "merge")
    return t("Merge “{form}” with “{next}”", { form, next: words[word].form });
  const [first, second] = halves(form, Number(value));
  return t("Split into “{first}” and “{second}”", { first, second });
}

/**
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @param {Fix} fix
 */
function fixed(tree, scheme, { word, change, value }) {
  if (change === "tag") return setTag(tree, scheme, word, value);
  if (change === "relation") return setRelation(tree, word, value);
  if (change === "head") return setHead(tree, scheme, word, value);
  if (change === "merge") return mergeWords(tree, scheme, word, 1);
  const [first] = halves(tree.words[word - 1].form, Number(value));
  return splitWord(tree, scheme, word, graphemes(first).length);
}

/**
 * Undoing makes a revision that stands for an earlier one, so that the undo before it can follow.
 * @type {Map<string, number>}
 */
const restored = new Map();

/**
 * @param {SentenceTree} shown
 * @param {Scheme} scheme
 * @param {Fix} fix
 */
export async function applyFix(shown, scheme, fix) {
  const path = `sentences/${shown.id}/`;
  /** @type {OpenSentence} */
  const before = await get(path);
  if (before.revision !== shown.revision)
    throw new Refusal(t("This tree has changed, so nothing was done. Check it again."));
  const tree = fixed(before.tree, scheme, fix);
  const { word, change } = fix;
  const regrouped = change === "merge" || change === "split";
  const pins = withPins(carryPins(before, tree, scheme), [[word, [regrouped ? "word" : change]]]);
  /** @type {OpenSentence} */
  const after = await send("POST", `${path}revisions/`, { parent: shown.revision, tree, pins });
  toast(
    after.status === before.status
      ? `✓ ${describeFix(before.tree, fix)}`
      : t("Saved, but the tree now needs more work. It is in progress again."),
  );
  return async () => {
    const { revision } = await send("POST", `${path}revisions/`, {
      parent: restored.get(`${shown.id} ${after.revision}`) ?? after.revision,
      tree: before.tree,
      pins: before.pins,
      done: isFinished(before.status),
    });
    restored.set(`${shown.id} ${before.revision}`, revision);
    for (const [key, earlier] of restored)
      if (key.startsWith(`${shown.id} `) && earlier === before.revision)
        restored.set(key, revision);
  };
}

/** @param {QueueEntry} entry */
export async function confirmWord({ sentence: { id, revision }, word }) {
  /** @param {boolean} correct */
  const say = (correct) => send("POST", `sentences/${id}/confirm/`, { revision, word, correct });
  await say(true);
  return () => say(false);
}
