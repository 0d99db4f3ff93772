import { get, sentenceUrl } from "../api.js";
import { byId } from "../dom.js";
import { Assistant } from "../editor/assistant.js";
import { mountAttributes } from "../editor/attributes.js";
import { mountCandidates } from "../editor/candidates.js";
import { mountConflict } from "../editor/conflict.js";
import { Drafts } from "../editor/drafts.js";
import { mountExtras } from "../editor/forms.js";
import { mountCommands } from "../editor/keys.js";
import { fetchSentence, Navigation } from "../editor/navigation.js";
import { Panels } from "../editor/panels.js";
import { mountProblems } from "../editor/problems.js";
import { mountRemaining } from "../editor/remaining.js";
import { mountRuled } from "../editor/ruled.js";
import { Saver } from "../editor/saving.js";
import { mountStage, pickWord } from "../editor/stage.js";
import { mountStanding } from "../editor/standing.js";
import { EditorState } from "../editor/state.js";
import { mountString } from "../editor/string.js";
import { mountToolbar } from "../editor/toolbar.js";
import { Work } from "../editor/work.js";

const { sentence: id, user = "", grammar } = byId("editor").dataset;
const [project, { sentence, candidates }] = await Promise.all([get(""), fetchSentence(Number(id))]);

if (sentence.id !== Number(id)) history.replaceState(null, "", sentenceUrl(sentence.id));

const drafts = new Drafts(user, project.id);
const works = drafts.recover();
const work = works.get(sentence.id) ?? new Work(sentence);
works.set(sentence.id, work);

const state = new EditorState(project, work);
state.hasGrammar = grammar !== undefined;
state.open(work, candidates);
const saver = new Saver(state, works, drafts);
const assistant = new Assistant(state);
const panels = new Panels(state);
mountString(state, (word) => pickWord(state, word));
mountAttributes(state);
mountExtras(state);
mountProblems(state);
if (state.hasGrammar) mountRuled(state);
mountRemaining(state);
const view = mountStage(state, panels);
const editor = { state, saver, assistant, panels, view, navigation: new Navigation(state, saver) };
mountCandidates(editor);
mountToolbar(editor, saver, drafts);
mountStanding(state);
mountCommands(editor);
mountConflict(state, saver);

const word = Number(new URLSearchParams(location.search).get("word"));
if (state.tree.words[word - 1]) state.select(word);
