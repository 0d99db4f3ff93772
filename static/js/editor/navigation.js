/** Goes from sentence to sentence without a page load, and splits and joins sentences. */

import { get, projectPath, send, sentenceUrl } from "../api.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { isFinished } from "../widgets.js";
import { claimNext, sayNothingLeft } from "../work/queue.js";
import { showScore } from "../work/score.js";
import { same } from "./difference.js";
import { Refusal } from "./edits.js";
import { Work } from "./work.js";

/** @typedef {{sentence: OpenSentence, candidates: Candidate[]}} Fetched */

/** @type {(id: number) => Promise<Fetched>} For blind work, one's own copy of it. */
export async function fetchSentence(id) {
  const path = `sentences/${id}/`;
  const [sentence, { candidates }] = await Promise.all([get(path), get(`${path}candidates/`)]);
  return sentence.standing.copy ? fetchSentence(sentence.standing.copy) : { sentence, candidates };
}

export class Navigation {
  #state;
  #saver;
  /** @type {Map<number, Fetched>} The open sentence's neighbours. */
  #ready = new Map();
  #wanted = 0;
  /** @type {{after: Work, id: number | null, claimed: boolean} | undefined} Where Done leads. */
  #onward;

  /**
   * @param {import("./state.js").EditorState} state
   * @param {import("./saving.js").Saver} saver
   */
  constructor(state, saver) {
    this.#state = state;
    this.#saver = saver;
    addEventListener("popstate", () => this.open(Number(location.pathname.split("/").at(-2))));
    state.follow(
      () => [state.work.joinedTo],
      () => queueMicrotask(() => this.#followJoin()),
    );
    // The first save makes a free sentence one's own, and then the next can be claimed too.
    let opened = state.work;
    state.follow(
      () => [state.work, state.sentence.standing?.mine],
      () => {
        const still = opened === state.work;
        opened = state.work;
        if (still) queueMicrotask(() => this.#refresh());
      },
    );
  }

  #followJoin() {
    const { sentence, joinedTo } = this.#state.work;
    if (joinedTo === null) return;
    this.#saver.works.delete(sentence.id);
    this.#ready.clear();
    this.open(joinedTo);
  }

  /** @param {number | null} id */
  async open(id) {
    const state = this.#state;
    if (id === null || state.locked) return;
    this.#wanted = id;
    const { works } = this.#saver;
    const known = works.get(id);
    const { sentence, candidates } =
      this.#ready.get(id) ??
      (known ? { sentence: known.sentence, candidates: [] } : await fetchSentence(id));
    if (this.#wanted !== id) return;
    const work = works.get(sentence.id) ?? new Work(sentence);
    works.set(sentence.id, work);
    const url = sentenceUrl(sentence.id);
    if (location.pathname !== url) history.pushState(null, "", url);
    state.open(work, candidates);
    this.#refresh(true);
  }

  /** Mark the sentence done, and open the next of one's queue. */
  async finish() {
    const state = this.#state;
    const { work, problems } = state;
    if (state.obstacle) return this.#goOn(work);
    const blocking = problems?.find((problem) => problem.blocking);
    if (blocking) {
      state.select(blocking.word ?? 0);
      const reason = blocking.message;
      throw new Refusal(t("This tree cannot be marked done yet. {reason}", { reason }));
    }
    const { practising, finished } = state;
    if (work.unsaved || !finished) work.done = true;
    state.update({ reparseDue: false, preview: null });
    const saving = this.#saver.save();
    // A tree that is known to be valid is saved while the next one opens.
    if (!problems || practising || !this.#claimedAfter(work)) {
      await saving;
      if (state.work !== work || work.theirs || !(work.done || isFinished(work.sentence.status)))
        return;
    }
    if (practising && !work.unsaved) {
      const { results } = await get("practice/", { copy: work.sentence.id });
      if (results.length) await showScore(results[0], state.project);
      if (!(await get("queue/", { page_size: 1 })).count)
        return location.assign(`${projectPath}work/`);
    }
    await this.#goOn(work);
  }

  /** @param {Work} work */
  #claimedAfter(work) {
    return this.#onward?.after === work && this.#onward.claimed ? this.#onward.id : null;
  }

  /** @param {Work} work */
  async #goOn(work) {
    const id =
      this.#claimedAfter(work) ??
      (await claimNext(work.sentence.id).catch((error) => {
        // Without a connection, the one that was fetched ahead will have to do.
        if (error.code !== "offline" || this.#onward?.after !== work) throw error;
        return this.#onward.id;
      }));
    if (this.#state.work !== work) return;
    if (id !== null) await this.open(id);
    else if (!work.unsaved) sayNothingLeft();
  }

  async reopen() {
    this.#state.work.done = false;
    await this.#saver.save();
  }

  /**
   * Split the sentence after a word, or join it with the next.
   * @param {"split" | "join"} action
   * @param {{after?: number}} [body]
   */
  async regroup(action, body) {
    const { work } = this.#state;
    await this.#ask(action, body, (regroup) => {
      work.past.push({ regroup });
      work.future = [];
    });
    if (action === "split") toast(t("The rest is now the next sentence."));
  }

  /** @param {"undo" | "redo"} way */
  async travel(way) {
    const state = this.#state;
    const [from, to] = state.work.stacks(way);
    const step = from.at(-1);
    if (!step || !("regroup" in step)) return state.change(() => state.work.travel(way));
    await this.#ask("regroup", { undo: step.regroup }, (regroup) => {
      from.pop();
      to.push({ regroup });
    });
  }

  /**
   * @param {string} action
   * @param {object | undefined} body
   * @param {(undo: unknown) => void} record
   */
  async #ask(action, body, record) {
    const state = this.#state;
    const { work } = state;
    state.update({ locked: true, reparseDue: false });
    try {
      await this.#saver.save();
      if (this.#saver.unsaved.length)
        throw new Refusal(t("Sentences can be split and joined only when all work is saved."));
      const { id, revision, next } = work.sentence;
      const reply = await send("POST", `sentences/${id}/${action}/`, { parent: revision, ...body });
      record(reply.undo);
      if (next !== null) this.#saver.works.delete(next);
      this.#ready.clear();
      this.#onward = undefined;
      state.change(() => work.adopt(reply.sentence));
      this.#refresh();
    } finally {
      state.update({ locked: false });
    }
  }

  /**
   * Fetch the neighbours ahead of time. Without a connection, they are fetched when needed.
   * @param {boolean} [stale] Whether the open sentence was itself fetched a while ago.
   */
  async #refresh(stale) {
    const state = this.#state;
    const { work } = state;
    try {
      await this.#saver.save();
      if (stale) await this.#catchUp(work);
      if (state.work !== work) return;
      const { next, previous } = work.sentence;
      const ids = [...new Set([await this.#lookAhead(work), next, previous])].filter(
        (id) => id !== null,
      );
      for (const id of this.#ready.keys()) if (!ids.includes(id)) this.#ready.delete(id);
      for (const id of ids) if (state.work === work) this.#ready.set(id, await fetchSentence(id));
    } catch (error) {
      if (!(error instanceof Error && "code" in error)) throw error;
    }
  }

  /**
   * Someone at work on their own sentence reserves the next, so that Done need not wait for the
   * server. Someone who only looks reserves nothing.
   * @param {Work} work
   */
  async #lookAhead(work) {
    const state = this.#state;
    if (!state.mayAnnotate || state.project.frozen) return null;
    const { id: after, standing } = work.sentence;
    const claimed = Boolean(standing?.mine) && !state.finished && !state.practising;
    /** @type {number | null} */
    const id = claimed ? await claimNext(after) : (await get("next/", { after })).sentence;
    if (state.work === work) this.#onward = { after: work, id, claimed };
    return id;
  }

  /** @param {Work} work */
  async #catchUp(work) {
    const state = this.#state;
    const before = work.sentence;
    /** @type {OpenSentence} */
    const now = await get(`sentences/${before.id}/`);
    if (state.work !== work || work.sentence !== before) return;
    if (now.revision === before.revision && same(now.tree, before.tree)) {
      work.acknowledge(now, work.saved);
      state.update();
    } else if (!work.unsaved) {
      Object.assign(work, { past: [], future: [] }); // an undo would revert another's work
      state.change(() => work.adopt(now));
    }
  }
}
