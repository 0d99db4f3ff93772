/** The parser's candidates, each as what it would change. Looking at one changes nothing. */

import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { tagOf } from "../scheme.js";
import { differences } from "./difference.js";
import { attempt } from "./keys.js";
import { nameOf } from "./string.js";

const MOST_CHANGES = 3;

/** @param {import("./commands.js").Editor} editor */
export function mountCandidates({ state, assistant }) {
  const list = byId("ranks");
  /** @type {Record<string, string>} */
  const sources = { parser: t("by model"), constraints: t("by constraints"), rules: t("by rules") };
  /** @type {(candidate: Candidate, index: number) => HTMLElement | false} */
  const row = ({ tree, source }, index) => {
    const changes = describe(tree, state.tree, state.scheme);
    if (!changes.length) return false;
    const more = changes.length - MOST_CHANGES;
    const ruled = state.ruleCandidates.some((it) => !differences(tree, it.tree, state.scheme).size);
    const makers = [...new Set([source, ...(ruled ? ["rules"] : [])])];
    const click = () => {
      byId("canvas").focus();
      attempt(() => assistant.take(index));
    };
    // A real movement only: the list may also be redrawn under a resting pointer.
    const pointermove = () => state.preview !== index && state.update({ preview: index });
    return html(
      "button",
      { class: "quiet candidate", "data-rank": index + 1, click, pointermove },
      html("kbd", {}, index < 10 ? `${(index + 1) % 10}` : "·"),
      html(
        "span",
        {},
        ...changes.slice(0, MOST_CHANGES),
        more > 0 && html("span", { class: "muted" }, t("and {count} more", { count: more })),
      ),
      html("small", { class: "muted source" }, makers.map((it) => sources[it] ?? it).join(", ")),
    );
  };
  list.addEventListener("pointerleave", () => state.update({ preview: null }));
  state.follow(
    () => [state.candidates, state.ruled, state.tree],
    () => {
      fill(list, ...state.offers.map(row));
      byId("candidates").hidden = !list.childElementCount;
    },
  );
  state.follow(
    () => [state.preview],
    () => {
      for (const button of list.querySelectorAll("button")) {
        const shown = Number(button.dataset.rank) - 1 === state.preview;
        button.setAttribute("aria-current", `${shown}`);
        if (shown && !button.matches(":hover")) button.scrollIntoView({ block: "nearest" });
      }
    },
  );
}

/**
 * A line for each run of new words, and for each word with another tag, head or relation.
 * @param {Tree} tree
 * @param {Tree} current
 * @param {Scheme} scheme
 */
function describe(tree, current, scheme) {
  const changed = differences(tree, current, scheme);
  /** @type {(id: number | null | undefined) => HTMLElement} */
  const name = (id) => html("bdi", {}, nameOf(tree, scheme, id));
  /** @type {(id: number | null | undefined) => boolean | undefined} */
  const isNew = (id) => changed.get(id ?? 0)?.includes("word");
  /** @type {HTMLElement[]} */
  const runs = [];
  const others = [];
  for (const [id, aspects] of changed) {
    const word = tree.words[id - 1];
    if (isNew(id)) {
      const about = html(
        "small",
        { class: "muted" },
        ` ${tagOf(scheme, word)} → `,
        name(word.head),
      );
      if (isNew(id - 1)) runs.at(-1)?.append(" | ", name(id), about);
      else runs.push(html("span", { class: "new" }, name(id), about));
    } else if (aspects.join() !== "head" || !isNew(word.head)) {
      const news = html(
        "span",
        { class: "new" },
        aspects.includes("tag") && ` ${tagOf(scheme, word)}`,
        aspects.includes("relation") && word.head !== 0 && ` ${word.relation}`,
        ...(aspects.includes("head") ? [" → ", name(word.head)] : []),
      );
      others.push(html("span", {}, name(id), news));
    }
  }
  return [...runs, ...others];
}
