/** Where the sentence stands, whether it is saved, and what the parser is doing. */

import { sentenceUrl } from "../api.js";
import { byId, fill, set } from "../dom.js";
import { t } from "../language.js";
import { placeOf, statusBadge } from "../widgets.js";
import { doubtfulWords } from "./assistant.js";
import { PASSING } from "./saving.js";

/**
 * @param {import("./commands.js").Editor} editor
 * @param {import("./saving.js").Saver} saver
 * @param {import("./drafts.js").Drafts} drafts
 */
export function mountToolbar(editor, saver, drafts) {
  const { state, assistant, view } = editor;
  const views = { tree: t("Tree"), arcs: t("Arcs"), table: t("Table") };
  const signIn = byId("sign-in", HTMLAnchorElement);
  const refused = () =>
    saver.unsaved.find(({ failure }) => failure && !PASSING.includes(failure.code));
  byId("discard").addEventListener("click", () => {
    const work = refused();
    return work && saver.discard(work);
  });
  state.follow(
    () => [state.sentence],
    () => {
      const { sentence } = state;
      write("place", placeOf(sentence));
      fill(byId("status"), statusBadge(sentence.status));
      byId("reopen").hidden = !state.finished || Boolean(state.obstacle);
      write("finish-label", state.finished || state.obstacle ? t("Next unfinished") : t("Done"));
      signIn.search = `${new URLSearchParams({ next: `${sentenceUrl(sentence.id)}` })}`;
    },
  );
  state.watch(() => {
    const { unsaved } = saver;
    const failure = unsaved.find((work) => work.failure)?.failure;
    const disputed = unsaved.find((work) => work.theirs);
    const elsewhere = disputed && disputed !== state.work ? disputed.sentence.id : null;
    const troubled = Boolean(failure || disputed);
    write("save-state", saveState(state, unsaved.length > 0, troubled));
    byId("save-state").classList.toggle("troubled", troubled);
    byId("trouble").hidden = !failure && !elsewhere;
    write(
      "trouble-text",
      failure
        ? explain(failure, drafts.safe)
        : t("Another sentence that you edited was also saved elsewhere."),
    );
    byId("discard").hidden = !refused();
    signIn.hidden = failure?.code !== "not_authenticated";
    set(byId("open-conflict"), { href: sentenceUrl(elsewhere), hidden: !elsewhere });

    write("view-name", views[view.mode]);
    byId("parser").hidden = !assistant.available || !state.mayAnnotate || Boolean(state.obstacle);
    set(byId("automatic"), {
      "aria-pressed": `${assistant.automatic}`,
      hidden: state.work.guarded,
    });
    write("automatic", assistant.automatic ? t("Re-parsing on") : t("Re-parsing off"));
    byId("show-lattice").hidden = !assistant.hasModel;
    byId("reparse").hidden = assistant.active;
    write("hint", hint(state));
    set(byId("canvas"), { "aria-busy": `${state.reparseDue && assistant.active}` });
  });
}

/**
 * Only on a change, or a screen reader would say it again.
 * @param {string} id
 * @param {string} text
 */
function write(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** @type {(state: import("./state.js").EditorState, unsaved: boolean, troubled: boolean) => string} */
function saveState({ mayAnnotate, obstacle, sentence: { revision } }, unsaved, troubled) {
  if (troubled) return t("Not saved");
  if (unsaved) return t("Saving…");
  if (!mayAnnotate || obstacle) return t("Read only");
  return revision ? t("Saved as revision {revision}", { revision }) : "";
}

/** @type {(failure: {code: string, message: string}, kept: boolean) => string} */
function explain({ code, message }, kept) {
  const reasons = /** @type {Record<string, string>} */ ({
    offline: t("The server cannot be reached."),
    not_authenticated: t("Your login has expired."),
  });
  const comfort = kept
    ? t("Your work is kept in this browser until it can be saved.")
    : t("Keep this page open until your work is saved.");
  return `${reasons[code] ?? message} ${comfort}`;
}

/** @param {import("./state.js").EditorState} state */
function hint(state) {
  if (state.headKeys !== null)
    return t("Type the head’s key, or click it. 0 is the root, Enter the likeliest other.");
  if (state.preview !== null)
    return t("Candidate {rank}. Enter takes it, and Esc goes back.", { rank: state.preview + 1 });
  if (state.moved.size)
    return t("Words changed by the parser: {count}", { count: state.moved.size });
  const count = doubtfulWords(state).length;
  return count ? t("Doubtful words: {count}. N goes to the next.", { count }) : "";
}
