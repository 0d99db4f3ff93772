/** A grammar's text, with line numbers, and its first error shown where it stands. */

import { send } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";

const PAUSE_MILLISECONDS = 300;

/** @param {string} path The grammar's address in the API. */
export function mountSource(path) {
  const area = byId("text", HTMLTextAreaElement);
  let timer = 0;

  /** @param {GrammarFault | null} [fault] Left out while the text has not been read. */
  function draw(fault) {
    const lines = area.value.split("\n");
    const at = fault?.line ? fault.line - 1 : -1;
    const numbers = lines.map((_, index) => `${index + 1}\n`);
    /** @type {(rows: string[], marked: (row: string) => (Node | string)[]) => (Node | string)[]} */
    const around = (rows, marked) =>
      rows[at] === undefined
        ? [rows.join("")]
        : [rows.slice(0, at).join(""), ...marked(rows[at]), rows.slice(at + 1).join("")];
    fill(byId("gutter"), ...around(numbers, (row) => [html("b", {}, row)]));
    const rows = lines.map((line) => `${line}\n`);
    fill(byId("backdrop"), ...around(rows, (row) => (fault ? markedLine(row, fault) : [row])));
    if (fault === undefined) return;
    set(area, { "aria-invalid": fault && "true" });
    if (!fault) return fill(byId("fault"), area.value.trim() && `✓ ${t("No errors.")}`);
    const { column, cause } = fault;
    const line = fault.line ?? 1;
    const label = t("Line {line}, column {column}: {cause}", { line, column, cause });
    fill(byId("fault"), html("button", { class: "plain", click: () => goTo(line, column) }, label));
  }

  async function proofread() {
    const text = area.value;
    const { fault } = await send("POST", `${path}proofread/`, { text });
    if (text === area.value) draw(fault);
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

/** @type {(row: string, fault: GrammarFault) => (Node | string)[]} */
function markedLine(row, { column, cause }) {
  const characters = [...row.slice(0, -1)];
  const [, token, after] = /^(\(?[^\s()]*)(.*)$/s.exec(characters.slice(column - 1).join("")) ?? [];
  const [marked, rest] = token ? [token, after] : [after.slice(0, 1), after.slice(1)];
  const before = characters.slice(0, column - 1).join("");
  return [before, html("mark", {}, marked), rest, html("em", {}, cause), "\n"];
}
