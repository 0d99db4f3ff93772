/** The parser's part: it parses around the pins, and offers what else is likely. */

import { ApiError, send } from "../api.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { isFinished } from "../widgets.js";
import { counterparts, differences } from "./difference.js";
import { Refusal } from "./edits.js";
import { carryPins } from "./pins.js";
import { candidatesFor } from "./reparsing.js";

/** @typedef {import("./state.js").EditorState} EditorState */

const CANDIDATES = 10;
const DOUBTFUL_BELOW = 0.6;
const SETTING = "espalier-reparse";
const UNSAID = ["offline", "not_authenticated", "busy", "throttled"];

export class Assistant {
  #state;
  /** @type {import("./work.js").Version | null} The version that the candidates were made for. */
  #advised = null;
  #asking = false;
  #toldOfEncoder = false;
  /** Whether the project has a model, as far as is known. */
  hasModel = true;
  automatic = !document.cookie.includes(`${SETTING}=off`);

  /** @param {EditorState} state */
  constructor(state) {
    this.#state = state;
    if (!state.mayAnnotate) return;
    state.followLater(
      () => [state.work.version, state.reparseDue],
      () => this.#consult(),
    );
    state.followLater(
      () => [state.tree],
      () => this.#fetchChoices(),
    );
    state.watch(() => queueMicrotask(() => this.#settle()));
    for (const name of ["focusout", "close"])
      document.addEventListener(name, () => setTimeout(() => this.#settle()), true);
  }

  get available() {
    return (this.hasModel || this.#state.hasGrammar) && !this.#state.practising;
  }

  /** Whether an edit to the open sentence is parsed around. */
  get active() {
    return this.available && this.automatic && !this.#state.work.guarded;
  }

  toggle() {
    this.automatic = !this.automatic;
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store needs HTTPS
    document.cookie = `${SETTING}=${this.automatic ? "on" : "off"}; path=/; max-age=31536000; samesite=lax`;
    this.#state.update({ reparseDue: false });
  }

  /** Parse around the pins because the person asks, as a step of its own. */
  async reparse() {
    const state = this.#state;
    const { version } = state.work;
    const candidates = await this.#parse(version);
    if (state.work.version !== version || !state.editable || !candidates.length) return;
    this.#apply(candidates, (next) => state.work.advance(next));
    if (!state.moved.size) toast(t("The parser agrees with this tree."));
  }

  /** @param {number} index */
  take(index) {
    const state = this.#state;
    const { candidates, ruleCandidates, offers } = state;
    if (!offers[index]) throw new Refusal(t("There is no such candidate."));
    const { tree } = offers[index];
    const changed = differences(tree, state.tree, state.scheme);
    state.edit(tree, { pin: changed, reparse: false });
    this.#advised = state.work.version; // the list stays, so that another can be tried
    const ruled = ruleCandidates.length
      ? { version: state.work.version, candidates: ruleCandidates }
      : null;
    state.update({ candidates, ruled, moved: new Set(changed.keys()) });
  }

  /** One request at a time. An answer about any version but the newest is dropped. */
  async #consult() {
    const state = this.#state;
    const { work } = state;
    const { version } = work;
    if (!this.active && state.reparseDue) state.update({ reparseDue: false });
    const stored = state.candidates.length > 0 && !work.past.length && !work.future.length;
    const advised = this.#advised === version && state.candidates.length > 0;
    if (this.#asking || !this.available || work.guarded || advised || stored) return;
    this.#asking = true;
    const candidates = await this.#parse(version).catch((error) => this.#failed(error, []));
    this.#asking = false;
    if (state.work.version !== version) return void this.#consult();
    this.#advised = version;
    state.update({
      candidates,
      preview: null,
      reparseDue: state.reparseDue && !!candidates.length,
    });
  }

  /** Take the best candidate into the edit that asked for it, but never under someone's fingers. */
  #settle() {
    const state = this.#state;
    const { work, candidates } = state;
    if (!state.reparseDue || !this.active || !state.editable) return;
    if (this.#advised !== work.version || !candidates.length) return;
    const busy = document.querySelector("dialog[open], #attributes input:focus");
    if (busy || state.headKeys !== null) return;
    this.#apply(candidates, (next) => {
      work.version = next;
    });
  }

  /**
   * @param {Candidate[]} candidates
   * @param {(version: import("./work.js").Version) => void} store
   */
  #apply(candidates, store) {
    const state = this.#state;
    const [{ tree }] = candidates;
    const moved = new Set(differences(tree, state.tree, state.scheme).keys());
    const pins = carryPins(state.work.version, tree, state.scheme);
    const act = () => {
      if (moved.size) store({ tree, pins });
      this.#advised = state.work.version;
    };
    state.change(act, { candidates, moved });
  }

  /** @param {import("./work.js").Version} version */
  #parse(version) {
    return candidatesFor(this.#state, version, "reparse", CANDIDATES);
  }

  async #fetchChoices() {
    const state = this.#state;
    const { tree, sentence } = state;
    if (!this.available || !this.hasModel || !tree.words.length) return;
    const { words } = await send("POST", `sentences/${sentence.id}/choices/`, { tree }).catch(
      (error) => this.#failed(error, { words: [] }),
    );
    if (state.tree === tree) state.update({ choices: words });
  }

  /**
   * Editing goes on without the parser. A lost connection shows in the state of saving.
   * @template Fallback
   * @param {unknown} error
   * @param {Fallback} fallback
   */
  #failed(error, fallback) {
    if (!(error instanceof ApiError)) throw error;
    if (error.code === "no_model") this.hasModel = false;
    else if (error.code === "encoder_unavailable") {
      if (!this.#toldOfEncoder) toast(error.message);
      this.#toldOfEncoder = true;
    } else if (this.#state.reparseDue && !UNSAID.includes(error.code)) toast(error.message);
    return fallback;
  }
}

/**
 * The ids of the words that the parser is unsure of, in something that nobody has pinned.
 * @param {EditorState} state
 */
export function doubtfulWords({ candidates: [best], tree, pins, scheme, sentence }) {
  if (!best || isFinished(sentence.status)) return [];
  const ids = counterparts(tree, best.tree);
  const disputed = differences(tree, best.tree, scheme);
  const doubts = tree.words.map((_, index) => {
    const id = index + 1;
    const pinned = pins[id] ?? [];
    const { boundary = 1, ...shares } = best.confidence[(ids[id] ?? 0) - 1] ?? {};
    /** @param {string} aspect */
    const open = (aspect) => !pinned.some((pin) => pin === aspect);
    const chances = Object.entries(shares).flatMap(([aspect, share]) =>
      open(aspect) ? share : [],
    );
    const least = Math.min(pinned.length ? 1 : boundary, ...chances);
    return { id, chance: disputed.get(id)?.some(open) ? 0 : least };
  });
  // Marks on half of a sentence would point at nothing.
  return doubts
    .filter(({ chance }) => chance < DOUBTFUL_BELOW)
    .sort((a, b) => a.chance - b.chance)
    .filter(({ chance }, place) => chance === 0 || place < Math.max(3, doubts.length / 4))
    .map(({ id }) => id)
    .sort((a, b) => a - b);
}
