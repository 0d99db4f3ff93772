/** A field that offers labels as one types, the likeliest first. */

import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";

/** @typedef {{label: string, about: string, probability?: number, out?: boolean}} Option */

/**
 * A label typed in full comes first, then those that start so, then any that mention it.
 * @param {Record<string, string>} labels With their descriptions.
 * @param {[string, number][]} likely
 * @param {string} typed
 * @param {string[]} [left] Those that the grammar leaves. If there are any, the others come last.
 * @returns {Option[]}
 */
export function rank(labels, likely, typed, left = []) {
  const shares = new Map(likely);
  const wanted = typed.toLowerCase();
  /** @type {(option: Option) => number} */
  const fit = ({ label, about }) => {
    const name = label.toLowerCase();
    const ways = [label === typed, name === wanted, name.startsWith(wanted), name.includes(wanted)];
    return [...ways, about.toLowerCase().includes(wanted)].indexOf(true);
  };
  const options = [...new Set([...Object.keys(labels), ...shares.keys()])]
    .map((label) => ({ label, about: aboutLabel(labels, label), probability: shares.get(label) }))
    .map((option) => ({
      ...option,
      out:
        left.length > 0 &&
        !left.includes(option.label) &&
        !left.includes(option.label.split(":")[0]),
    }))
    .filter((option) => fit(option) >= 0)
    .sort(
      (a, b) =>
        fit(a) - fit(b) ||
        Number(a.out) - Number(b.out) ||
        (b.probability ?? 0) - (a.probability ?? 0),
    );
  const known = !typed || options.some(({ label }) => label.toLowerCase() === wanted);
  return known ? options : [...options, { label: typed, about: aboutLabel(labels, typed) }];
}

/**
 * @param {Record<string, string>} labels
 * @param {string} label A subtype is described by its base.
 */
export function aboutLabel(labels, label) {
  const known = [label, label.split(":")[0]].find((each) => Object.hasOwn(labels, each));
  return known === undefined ? t("Not in the scheme") : labels[known];
}

/**
 * @param {string} name The field's id.
 * @param {{labels: Record<string, string>, likely: () => [string, number][], left: () => string[], pick: (label: string) => void}} source
 * @returns {() => void} Lists the options again, if they are on show.
 */
export function mountPicker(name, { labels, likely, left, pick }) {
  const input = byId(name, HTMLInputElement);
  const list = byId(`${name}-options`);
  const latin = Object.keys(labels).every((label) => /^[ -~]*$/.test(label));
  /** @type {Option[]} */
  let options = [];
  let active = 0;
  /** @param {string} label */
  const choose = (label) => {
    byId("canvas").focus();
    pick(label);
  };
  const draw = () => {
    const rows = options.map(({ label, about, probability = 0, out }, index) =>
      html(
        "li",
        {
          id: `${name}-${index}`,
          role: "option",
          "aria-selected": `${index === active}`,
          click: () => choose(label),
        },
        html("strong", {}, label),
        html("span", {}, about),
        out
          ? html("span", { class: "share" }, t("ruled out"))
          : probability >= 0.005 && html("span", { class: "share" }, percent(probability)),
      ),
    );
    fill(list, ...rows);
    set(input, { "aria-activedescendant": rows[active]?.id });
    rows[active]?.scrollIntoView({ block: "nearest" });
  };
  const offer = () => {
    options = rank(labels, likely(), input.value.trim(), left());
    active = 0;
    draw();
  };
  /** @param {boolean} open */
  const reveal = (open) => {
    list.hidden = !open;
    set(input, { "aria-expanded": `${open}`, "aria-activedescendant": null });
  };
  input.addEventListener("focus", () => {
    input.value = "";
    reveal(true);
    offer();
  });
  input.addEventListener("blur", () => reveal(false));
  input.addEventListener("input", offer);
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", (event) => {
    const { key, code } = event;
    if (key === "Enter" && options[active]) choose(options[active].label);
    else if (key === "ArrowDown" || key === "ArrowUp") {
      active = (active + (key === "ArrowDown" ? 1 : -1) + options.length) % options.length;
      draw();
    } else if (latin && !event.ctrlKey && !event.metaKey && latinOf(key, code)) {
      input.setRangeText(
        latinOf(key, code),
        input.selectionStart ?? 0,
        input.selectionEnd ?? 0,
        "end",
      );
      offer();
    } else return;
    event.preventDefault();
  });
  return () => !list.hidden && active === 0 && offer();
}

/**
 * What a key of a Thai or other non-Latin layout has on its cap, so labels need no switch.
 * @param {string} key
 * @param {string} code
 */
function latinOf(key, code) {
  if (key.length !== 1 || (key < "\u0370" && !/^Digit[23]$/.test(code))) return "";
  if (code === "Semicolon") return ":";
  return /^(Key|Digit).$/.test(code) ? code.slice(-1).toLowerCase() : "";
}

/** @type {(share: number) => string} */
export const percent = (share) => `${Math.round(100 * share)}%`;
