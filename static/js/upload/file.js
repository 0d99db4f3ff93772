/** The preview of one uploaded file, with the ways to read it differently. */

import { html } from "../dom.js";
import { t } from "../language.js";
import { counted, fieldsOf } from "../widgets.js";

const FORMAT_NAMES = {
  conllu: "CoNLL-U",
  conllx: "CoNLL-X",
  mst: "MSTParser",
  json: "Espalier JSON",
  text: t("Raw text, a sentence a line"),
  paragraphs: t("Raw text in paragraphs"),
  tagged: t("word/tag corpus"),
  dictionary: t("Dictionary"),
};

/**
 * @typedef {object} Actions
 * @property {(choice: Record<string, string>) => unknown} reread
 * @property {(split: string) => unknown} correct Called as the split is typed.
 * @property {false | (() => unknown)} leaveOut
 */

/**
 * @param {UploadedFile} file
 * @param {FilePreview} preview
 * @param {Actions} actions
 */
export function fileCard(file, preview, { reread, correct, leaveOut }) {
  const { error, faults, flags, warnings } = preview;
  return html(
    "section",
    { class: "card stack", "aria-label": file.name },
    html(
      "div",
      { class: "row" },
      html("h2", { class: "grow", dir: "auto" }, file.name),
      leaveOut && html("button", { class: "small", click: leaveOut }, t("Leave out")),
    ),
    choices(file, preview, reread),
    error
      ? html("div", { class: "notice bad" }, t("This file cannot be imported."), faultItem(error))
      : html("p", {}, countsOf([preview])),
    listing("bad", t("Unreadable lines"), faults.map(faultItem), preview.unreadable),
    listing("warning", t("To be imported, and flagged for repair"), flags, preview.flagged),
    listing("raw", t("Noticed while reading"), warnings, warnings.length),
    preview.split ? splitEditor(preview.split, correct) : firstSentences(preview),
  );
}

/** @param {FilePreview[]} previews */
export function countsOf(previews) {
  /** @type {(name: "sentences" | "words" | "flagged" | "unreadable") => number} */
  const sum = (name) => previews.reduce((total, preview) => total + preview[name], 0);
  const parts = [
    sum("sentences") > 0 && counted(sum("sentences"), "sentence"),
    sum("words") > 0 && counted(sum("words"), "word"),
    previews.some(({ kind }) => kind === "treebank") && counted(sum("flagged"), "flagged tree"),
    counted(sum("unreadable"), "unreadable line"),
  ];
  return parts.filter(Boolean).join(" · ");
}

/**
 * @param {UploadedFile} file
 * @param {FilePreview} preview
 * @param {Actions["reread"]} reread
 */
function choices(file, preview, reread) {
  const format = file.format || preview.format;
  const options = Object.entries(FORMAT_NAMES).map(([value, name]) =>
    html("option", { value, selected: value === format }, name),
  );
  const encoding = html("input", {
    name: "encoding",
    list: "encodings",
    maxlength: 40,
    value: file.encoding || preview.encoding,
    placeholder: t("Detect"),
  });
  const unknown = !format && html("option", { value: "" }, t("Detect"));
  const form = html(
    "form",
    { class: "row fields", submit: (event) => event.preventDefault() },
    html("label", {}, t("Format"), html("select", { name: "format" }, unknown, ...options)),
    html("label", {}, t("Encoding"), encoding),
  );
  form.addEventListener("change", ({ target }) => {
    // What was only recognised stays open, since it may change with the other field.
    const { name } = /** @type {HTMLInputElement} */ (target);
    reread({ format: file.format, encoding: file.encoding, [name]: fieldsOf(form)[name] });
  });
  return form;
}

/** @param {Fault} fault */
function faultItem({ line, text, cause }) {
  return html(
    "div",
    {},
    line !== null && html("strong", {}, `${t("Line {line}", { line })}: `),
    cause,
    text && html("code", {}, text),
  );
}

/**
 * @param {string} tone
 * @param {string} title
 * @param {(Node | string)[]} items
 * @param {number} count
 */
function listing(tone, title, items, count) {
  const shown =
    count > items.length
      ? ` ${t("(the first {n})", { n: items.length.toLocaleString("en") })}`
      : "";
  return (
    count > 0 &&
    html(
      "div",
      { class: `notice ${tone}` },
      html("strong", {}, title + shown),
      html("ul", { class: "scrolling", tabindex: 0 }, ...items.map((item) => html("li", {}, item))),
    )
  );
}

/**
 * @param {string} split
 * @param {Actions["correct"]} correct
 */
function splitEditor(split, correct) {
  const area = html("textarea", { rows: 14, dir: "auto", spellcheck: "false" }, split);
  area.addEventListener("input", () => correct(area.value));
  const hint = t(
    "Correct the split: a sentence a line, and a blank line between paragraphs. Another format or encoding starts it afresh.",
  );
  return html("label", {}, hint, area);
}

/** @param {FilePreview} preview */
function firstSentences({ first, format }) {
  const hint =
    format === "paragraphs"
      ? t(
          "The split can be corrected here only in a short file with no unreadable line. It begins:",
        )
      : t("It begins:");
  return (
    first.length > 0 &&
    html(
      "div",
      {},
      html("p", { class: "muted small" }, hint),
      html("ul", { class: "list" }, ...first.map((text) => html("li", { dir: "auto" }, text))),
    )
  );
}
