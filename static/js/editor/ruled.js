/** The phrase-structure grammar's candidates. They are asked for after the parser's, in a pause. */

import { ApiError } from "../api.js";
import { candidatesFor } from "./reparsing.js";

const CANDIDATES = 3;
const PAUSE_MILLISECONDS = 400;

/** @param {import("./state.js").EditorState} state */
export function mountRuled(state) {
  let wanted = state.mayAnnotate;
  let asking = false;
  let timer = 0;

  async function ask() {
    const { version } = state.work;
    if (!wanted || asking || state.finished || state.practising || state.reparseDue) return;
    if (state.ruled?.version === version || !version.tree.words.length) return;
    asking = true;
    const candidates = await candidatesFor(state, version, "rule-candidates", CANDIDATES).catch(
      (error) => {
        if (!(error instanceof ApiError)) throw error;
        wanted = error.code !== "no_grammar"; // editing goes on without the rules
        return [];
      },
    );
    asking = false;
    if (state.work.version === version) state.update({ ruled: { version, candidates } });
    else later();
  }

  function later() {
    clearTimeout(timer);
    timer = setTimeout(ask, PAUSE_MILLISECONDS);
  }

  state.follow(() => [state.work.version, state.reparseDue, state.finished], later);
}
