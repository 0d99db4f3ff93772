import { get } from "../api.js";
import { byId } from "../dom.js";
import { mountAttributes } from "../editor/attributes.js";
import { mountCandidates } from "../editor/candidates.js";
import { mountCanvas } from "../editor/canvas.js";
import { mountKeys } from "../editor/keys.js";
import { mountProblems, mountRevisions } from "../editor/record.js";
import { Saver } from "../editor/saving.js";
import { EditorState } from "../editor/state.js";
import { mountString } from "../editor/string.js";
import { mountToolbar } from "../editor/toolbar.js";

const path = `sentences/${byId("editor").dataset.sentence}/`;
const [project, sentence, { candidates }] = await Promise.all([
  get(""),
  get(path),
  get(`${path}candidates/`),
]);
const state = new EditorState(project, sentence, candidates);

mountToolbar(state, new Saver(state));
mountString(state);
mountCandidates(state);
mountAttributes(state);
mountProblems(state);
mountRevisions(state);
mountKeys(state);
mountCanvas(state); // last, since it fits the tree into the room that the others leave
