/** A grammar's text, with line numbers, and its first error or its warnings shown where they stand. */

import { send } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";

const PAUSE_MILLISECONDS = 300;

/**
 * @param {string} path The grammar's address in the API.
 * @param {(reading: Proofreading) => unknown} onRead
 */
export function mountSource(path, onRead) {
  const area = byId("text", HTMLTextAreaElement);
  let timer = 0;

  /** @param {Proofreading} [reading] Left out while the text has not been read. */
  function draw(reading) {
    const { fault = null, doubts = [] } = reading ?? {};
    const notes = new Map((fault ? [fault] : doubts).map((each) => [each.line, each]));
    const lines = area.value.split("\n");
    const numbers = lines.map((_, index) =>
      notes.has(index + 1) ? html("b", {}, `${index + 1}\n`) : `${index + 1}\n`,
    );
    const rows = lines.flatMap((line, index) => {
      const note = notes.get(index + 1);
      return note ? markedLine(`${line}\n`, note) : `${line}\n`;
    });
    fill(byId("gutter"), ...joined(numbers));
    fill(byId("backdrop"), ...joined(rows));
    if (!reading) return;
    byId("source").classList.toggle("doubted", !fault);
    set(area, { "aria-invalid": fault && "true" });
    fill(byId("fault"), fault ? link(fault) : area.value.trim() && `✓ ${t("No errors.")}`);
    fill(byId("doubts"), ...doubts.map((each) => html("li", {}, link(each))));
    onRead(reading);
  }

  /** @param {GrammarFault} fault */
  function link({ line: given, column, cause }) {
    const line = given ?? 1;
    const label = t("Line {line}, column {column}: {cause}", { line, column, cause });
    return html("button", { class: "plain", click: () => goTo(line, column) }, label);
  }

  async function proofread() {
    const text = area.value;
    const reading = await send("POST", `${path}proofread/`, { text });
    if (text === area.value) draw(reading);
  }

  /** @type {(line: number, column?: number) => void} */
  function goTo(line, column = 1) {
    const lines = area.value.split("\n");
    const before = [...(lines[line - 1] ?? "")].slice(0, column - 1).join("");
    const place = [...lines.slice(0, line - 1), before].join("\n").length;
    area.focus({ preventScroll: true });
    area.setSelectionRange(place, place);
    const frame = byId("source");
    const height = Number.parseFloat(getComputedStyle(area).lineHeight);
    frame.scrollTop = line * height - frame.clientHeight / 2;
    frame.scrollIntoView({ block: "nearest" });
  }

  area.addEventListener("input", () => {
    draw();
    clearTimeout(timer);
    timer = setTimeout(proofread, PAUSE_MILLISECONDS);
  });
  // Before the backdrop has grown, the caret scrolls the text area; hand that to the frame.
  area.addEventListener("scroll", () => {
    byId("source").scrollBy(area.scrollLeft, area.scrollTop);
    area.scrollTo(0, 0);
  });
  return { area, draw, goTo };
}

/**
 * Neighbouring strings become one, so that a long text is a few nodes.
 * @param {(Node | string)[]} parts
 */
function joined(parts) {
  /** @type {(Node | string)[]} */
  const runs = [];
  for (const part of parts) {
    const last = runs.at(-1);
    if (typeof part === "string" && typeof last === "string") runs[runs.length - 1] = last + part;
    else runs.push(part);
  }
  return runs;
}

/** @type {(row: string, fault: GrammarFault) => (Node | string)[]} */
function markedLine(row, { column, cause }) {
  const characters = [...row.slice(0, -1)];
  const [, token, after] = /^(\(?[^\s()]*)(.*)$/s.exec(characters.slice(column - 1).join("")) ?? [];
  const [marked, rest] = token ? [token, after] : [after.slice(0, 1), after.slice(1)];
  const before = characters.slice(0, column - 1).join("");
  return [before, html("mark", {}, marked), rest, html("em", {}, cause), "\n"];
}
