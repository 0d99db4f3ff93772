/** The editor's comment threads: those of the open sentence, and a box for a new one. */

import { getAll, send } from "../api.js";
import { fill, html } from "../dom.js";
import { t } from "../language.js";
import { commentForm, replaceThreads, subjectOf, threadCard } from "./thread.js";

/**
 * @param {HTMLElement} element
 * @param {{project: Project, onChange: (words: Set<number>) => unknown, onSelect: (id: number) => unknown}} options
 *   `onChange` is given the words that have an open thread.
 */
export function mountComments(element, { project, onChange, onSelect }) {
  const subject = html("select", { "aria-label": t("What the comment is about") });
  const composer = html("div", { class: "stack composer" });
  const list = html("div", { class: "stack" });
  fill(element, html("div", { class: "stack" }, composer, list));
  /** @type {{sentence: Sentence, tree: Tree} | undefined} */
  let open;
  /** @type {Thread[]} */
  let threads = [];
  let loaded = "";
  let drawn = "";
  let marked = "";
  let offered = "";
  let latest = 0;

  async function load() {
    const request = ++latest;
    try {
      const found = await getAll(`sentences/${open?.sentence.id}/threads/`);
      if (request !== latest) return;
      threads = found;
      draw();
      mark();
    } catch (error) {
      if (request !== latest) return;
      drawn = "";
      fill(list, html("p", { class: "notice bad" }, /** @type {Error} */ (error).message));
    }
  }

  /**
   * The server's id is of the saved tree. Until the next save, the nearest word so spelled serves.
   * @param {Thread} thread
   */
  function wordOf({ word, form }) {
    if (word === null || !open) return undefined;
    const alike = open.tree.words.flatMap((each, index) => (each.form === form ? index + 1 : []));
    return alike.sort((a, b) => Math.abs(a - word) - Math.abs(b - word)).at(0);
  }

  function mark() {
    const words = threads.flatMap((thread) => (!thread.resolved_by && wordOf(thread)) || []);
    if (marked === words.join()) return;
    marked = words.join();
    onChange(new Set(words));
  }

  function draw() {
    const shape = JSON.stringify(threads.map((thread) => ({ ...thread, sentence: null })));
    if (shape === drawn) return; // a save must not disturb someone who is typing a reply
    drawn = shape;
    const cards = threads
      .toSorted((a, b) => Number(!!a.resolved_by) - Number(!!b.resolved_by))
      .map((thread) => {
        const select = () => {
          const word = wordOf(thread);
          if (word) onSelect(word);
        };
        const heading = thread.word
          ? html("button", { class: "quiet", dir: "auto", click: select }, subjectOf(thread))
          : html("strong", {}, subjectOf(thread));
        return threadCard(thread, project, { heading, changed: load });
      });
    replaceThreads(
      list,
      cards.length ? cards : [html("p", { class: "muted" }, t("No comments yet."))],
    );
  }

  /** @param {number} id */
  function startComposer(id) {
    /** @param {string} text */
    const post = (text) =>
      send("POST", `sentences/${id}/threads/`, {
        text,
        word: Number(subject.value) || null,
        tree: open?.tree,
      });
    if (project.may.includes("annotate") && !project.frozen)
      fill(composer, subject, commentForm(`sentence ${id}`, t("New comment"), post, load));
  }

  /**
   * @param {Sentence} sentence
   * @param {Tree} tree As it is on the screen.
   * @param {number | null} selected
   */
  function show(sentence, tree, selected) {
    const another = open?.sentence.id !== sentence.id;
    open = { sentence, tree };
    if (another) {
      threads = [];
      draw();
      startComposer(sentence.id);
    }
    const form = selected ? tree.words[selected - 1]?.form : undefined;
    if (offered !== `${selected} ${form}`) {
      offered = `${selected} ${form}`;
      fill(
        subject,
        form && html("option", { value: selected }, t("On “{form}”", { form })),
        html("option", { value: 0 }, t("On the whole sentence")),
      );
    }
    if (loaded !== `${sentence.id} ${sentence.revision}`) {
      loaded = `${sentence.id} ${sentence.revision}`;
      load();
    }
    mark();
  }

  return { show, focus: () => composer.querySelector("textarea")?.focus() };
}
