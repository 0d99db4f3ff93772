/** A verdict on the open tree, and then the next tree that awaits one. */

import { get } from "../api.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { Refusal } from "./edits.js";

/**
 * @param {import("./commands.js").Editor} editor
 * @param {(sentence: Sentence) => Promise<OpenSentence | null>} verdict
 */
export async function review({ state, navigation, saver }, verdict) {
  const { work } = state;
  state.update({ locked: true, reparseDue: false });
  try {
    await saver.save();
    if (work.unsaved) throw new Refusal(t("A tree can be reviewed only when it is saved."));
    const judged = await verdict(work.sentence);
    if (!judged) return;
    work.acknowledge(judged, work.saved);
  } finally {
    state.update({ locked: false });
  }
  toast(work.sentence.status === "approved" ? t("Approved") : t("Sent back"));
  const { results } = await get("reviews/", { page_size: 1 });
  if (state.work === work) await navigation.open(results[0]?.id ?? null);
}
