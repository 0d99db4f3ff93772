/** Says whose the sentence is and why it cannot be changed, and offers a linguist's verdicts. */

import { byId, set } from "../dom.js";
import { t } from "../language.js";
import { isFinished } from "../widgets.js";

/** @param {import("./state.js").EditorState} state */
export function mountStanding(state) {
  state.follow(
    () => [state.sentence],
    () => {
      const { status, standing } = state.sentence;
      const text = noticeOf(state);
      const tone = standing?.sent_back || !standing?.mine ? "warning" : "";
      set(byId("standing"), { hidden: !text, class: `notice ${state.obstacle ? "" : tone}` });
      if (byId("standing").textContent !== text) byId("standing").textContent = text;
      byId("approve").hidden = !state.reviewable || status !== "done";
      byId("send-back").hidden = !state.reviewable;
    },
  );
}

/** @param {import("./state.js").EditorState} state */
function noticeOf({ obstacle, sentence: { status, standing } }) {
  if (obstacle) return obstacle;
  if (!standing) return "";
  if (standing.purpose === "blind") return t("Your blind copy. Other annotators cannot see it.");
  if (standing.purpose === "practice")
    return t("Practice, without the parser. Press Done to see your score.");
  if (isFinished(status) || !standing.holders.length) return "";
  if (!standing.mine)
    return t("This sentence is assigned to {name}.", { name: standing.holders[0] });
  return standing.sent_back ? t("This tree was sent back. Press C to read why.") : "";
}
