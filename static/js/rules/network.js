/** Steps through a trial's network: what each role has left, and what it has just lost. */

import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";

/**
 * @param {(line: number) => unknown} goTo
 * @returns {(trial: Trial) => void} Shows a trial, before its first step.
 */
export function mountNetwork(goTo) {
  const slider = byId("step", HTMLInputElement);
  /** @type {Trial} */
  let trial;

  function show() {
    const at = slider.valueAsNumber;
    const name = nameOf(trial, at);
    const line = trial.steps[at - 1]?.line;
    fill(
      byId("step-name"),
      html("strong", {}, t("Step {at} of {last}", { at, last: trial.steps.length })),
      ` · ${name} `,
      line
        ? html("button", { class: "plain", click: () => goTo(line) }, t("line {line}", { line }))
        : "",
    );
    set(slider, { "aria-valuetext": `${at}: ${name}` });
    const several = new Set(trial.roles.map(({ role }) => role)).size > 1;
    fill(byId("values"), ...trial.roles.map((role) => roleRow(role, at, several)));
  }

  /** @param {1 | -1} direction */
  function move(direction) {
    const skipping = byId("skip", HTMLInputElement).checked;
    let at = slider.valueAsNumber + direction;
    while (skipping && trial.steps[at - 1]?.removed === 0) at += direction;
    slider.valueAsNumber = at; // which keeps it within its range
    show();
  }

  slider.addEventListener("input", show);
  byId("back").addEventListener("click", () => move(-1));
  byId("forward").addEventListener("click", () => move(1));
  return (next) => {
    trial = next;
    slider.max = String(trial.steps.length);
    slider.value = "0";
    show();
  };
}

/** @type {(trial: Trial, at: number) => string} */
function nameOf({ steps }, at) {
  if (!at) return t("All that the table of labels allows.");
  const { constraint, removed } = steps[at - 1];
  const cause = constraint === null ? t("Filtering") : `“${constraint}”`;
  return `${cause} · ${t("Values removed: {n}.", { n: removed.toLocaleString("en") })}`;
}

/** @type {(role: TrialRole, at: number, named: boolean) => HTMLElement} */
function roleRow({ word, form, tag, role, until }, at, named) {
  const left = valueLines(until, (step) => step > at);
  const removed = valueLines(until, (step) => at > 0 && step === at);
  return html(
    "tr",
    {},
    html(
      "th",
      { scope: "row" },
      `${word} `,
      html("bdi", {}, form),
      html("span", { class: "muted small" }, ` ${tag}${named ? ` · ${role}` : ""}`),
    ),
    html("td", {}, ...left, !left.length && html("span", { class: "badge bad" }, t("No value"))),
    html("td", { class: "removed" }, ...removed),
  );
}

/**
 * Labels that have the same heads share a line.
 * @param {TrialRole["until"]} until
 * @param {(step: number) => boolean} wanted
 */
function valueLines(until, wanted) {
  /** @type {Map<string, string[]>} */
  const groups = new Map();
  for (const [label, steps] of Object.entries(until)) {
    const heads = ranges(steps.map(wanted));
    if (heads) groups.set(heads, [...(groups.get(heads) ?? []), label]);
  }
  return [...groups].map(([heads, labels]) =>
    html("div", {}, `${labels.join(" ")} → `, html("strong", {}, heads)),
  );
}

/** @param {boolean[]} chosen By word id, with nil at 0. */
function ranges(chosen) {
  const parts = [];
  for (let first = 1; first < chosen.length; first++) {
    if (!chosen[first]) continue;
    let last = first;
    while (chosen[last + 1]) last++;
    parts.push(last > first ? `${first}–${last}` : first);
    first = last;
  }
  return [...parts, ...(chosen[0] ? ["nil"] : [])].join(", ");
}
