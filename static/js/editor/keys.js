/** Runs commands from keys and buttons. Keys go by their place, so a Thai layout works too. */

import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { commandsOf } from "./commands.js";
import { Refusal } from "./edits.js";
import { typeHead } from "./heads.js";

/** @typedef {import("./commands.js").Command} Command */

/** @type {Record<string, string>} */
const CAPS = {
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  BracketLeft: "[",
  BracketRight: "]",
  Equal: "+",
  Minus: "−",
  Escape: "Esc",
  PageUp: "PgUp",
  PageDown: "PgDn",
};

/**
 * Do something, and say why if it is refused.
 * @param {() => unknown} action
 */
export async function attempt(action) {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof Error && (error instanceof Refusal || "code" in error))) throw error;
    toast(error.message);
  }
}

/** @param {import("./commands.js").Editor} editor */
export function mountCommands(editor) {
  const { state } = editor;
  const groups = commandsOf(editor);
  const commands = groups.flatMap(([, each]) => each);
  const sheet = byId("actions", HTMLDialogElement);
  /** @type {(command: Command) => boolean} */
  const possible = ([, , , , when]) => !when || Boolean(when());

  document.addEventListener("keydown", (event) => {
    const { target, ctrlKey, metaKey, shiftKey, altKey } = event;
    const code = event.code.replace(/^Numpad(?=\d)/, "Digit").replace("NumpadEnter", "Enter");
    const chord = `${ctrlKey || metaKey ? "Ctrl+" : ""}${shiftKey ? "Shift+" : ""}${code}`;
    if (altKey || event.defaultPrevented || !(target instanceof Element)) return;
    if (sheet.open && chord.startsWith("Arrow")) return moveInSheet(sheet, event);
    if (target.closest("dialog:not(#actions), :popover-open")) return;
    if (target.matches("input, textarea, select")) {
      if (chord === "Escape") byId("canvas").focus();
      return;
    }
    if (chord === "Enter" && target.matches("a, button, summary")) return;
    const choosing =
      state.headKeys !== null && /^(Key.|Digit.|Enter|Escape|Backspace)$/.test(chord);
    const command = commands.find(([, , keys]) => keys.includes(chord));
    if (!choosing && !command) return;
    event.preventDefault();
    if (sheet.open) {
      sheet.close();
      if (/Escape|Slash/.test(chord)) return;
    }
    if (choosing) attempt(() => typeHead(state, code));
    else if (event.repeat && ["finish", "approve"].includes(command?.[0] ?? ""))
      return; // a held key must not skip sentences
    else if (command && possible(command)) attempt(() => command[3](command[2].indexOf(chord)));
    else if (state.editable && !state.word && /^(Shift\+)?Key/.test(chord))
      toast(t("Select a word first, with an arrow key or a click."));
  });

  /** @type {(button: Element | null) => Command | undefined} */
  const commandOf = (button) =>
    commands.find(([name]) => name === button?.getAttribute("data-command"));
  document.addEventListener("click", ({ target }) => {
    const command = target instanceof Element && commandOf(target.closest("[data-command]"));
    if (!command) return;
    sheet.close();
    byId("canvas").focus();
    attempt(() => command[3](0));
  });

  const sections = groups.map(([title, each]) =>
    html("section", {}, html("h3", {}, title), ...each.map(sheetRow)),
  );
  fill(byId("action-groups"), ...sections);
  const buttons = [...document.querySelectorAll("[data-command]")].flatMap((button) => {
    const command = commandOf(button);
    if (command && !sheet.contains(button))
      set(button, { title: `${command[1]} (${capOf(command[2])})` });
    return command ? { button, command } : [];
  });
  state.watch(() => {
    for (const { button, command } of buttons)
      button.toggleAttribute("disabled", !possible(command));
  });
}

/** @param {Command} command */
function sheetRow([name, label, keys]) {
  const cap = html("kbd", {}, capOf(keys));
  return html("button", { class: "quiet", "data-command": name }, html("span", {}, label), cap);
}

/** @param {string[]} keys */
function capOf(keys) {
  const caps = keys.map((key) =>
    key
      .replace("Shift+Slash", "?")
      .replace(/\w+$/, (code) => CAPS[code] ?? code.replace(/^(Key|Digit)/, ""))
      .replace("Shift+", "⇧"),
  );
  return caps.length > 2 ? `${caps[0]}…${caps.at(-1)}` : caps[0];
}

/**
 * @param {HTMLElement} sheet
 * @param {KeyboardEvent} event
 */
function moveInSheet(sheet, event) {
  event.preventDefault();
  const rows = [...sheet.querySelectorAll("button")].filter((button) => !button.disabled);
  const step = /Down|Right/.test(event.code) ? 1 : -1;
  rows.at((rows.findIndex((row) => row.matches(":focus")) + step) % rows.length)?.focus();
}
