/** Splitting a word: a caret that stands only between graphemes. */

import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { Refusal } from "./edits.js";
import { attempt } from "./keys.js";
import { splitWord } from "./spans.js";
import { graphemes } from "./text.js";

/** @param {import("./state.js").EditorState} state */
export function askSplit(state) {
  const letters = graphemes(state.word?.form ?? "");
  if (letters.length < 2) throw new Refusal(t("A single character cannot be split."));
  const dialog = byId("question", HTMLDialogElement);
  const gaps = letters.slice(1).map((_, index) => {
    const at = index + 1;
    const click = () => {
      dialog.close();
      byId("canvas").focus();
      attempt(() => state.editWords(splitWord(state.tree, state.scheme, state.selected, at)));
    };
    const label = `${letters.slice(0, at).join("")} | ${letters.slice(at).join("")}`;
    return html("button", { class: "caret", "aria-label": label, click });
  });
  /** @param {KeyboardEvent} event */
  const keydown = ({ code }) => {
    const here = gaps.findIndex((gap) => gap.matches(":focus"));
    const right = row.matches(":dir(rtl)") ? -1 : 1;
    const to = { ArrowLeft: here - right, ArrowRight: here + right, Home: 0, End: -1 }[code];
    if (to !== undefined) gaps.at(to % gaps.length)?.focus();
  };
  const row = html(
    "p",
    { class: "letters", dir: "auto", lang: state.project.language, keydown },
    ...letters.flatMap((letter, index) => [html("span", {}, letter), gaps[index]]),
  );
  const body = html(
    "div",
    { class: "stack" },
    html("h2", { id: "question-title" }, t("Split")),
    row,
    html(
      "p",
      { class: "muted small" },
      t("Click a gap, or move the caret with the arrows and press Enter."),
    ),
    html("div", { class: "row" }, html("button", { click: () => dialog.close() }, t("Cancel"))),
  );
  fill(dialog, body).showModal();
}
