/** One sentence's disagreements, settled by keys. The step after the last shows the result. */

import { addressOf, go } from "../address.js";
import { ApiError, get, send, sentenceUrl } from "../api.js";
import { byId, fill, html, set } from "../dom.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { placeOf } from "../widgets.js";
import { Choices } from "./choices.js";
import { formsOf, KIND_NAMES, mayMend, mergedCard, optionCard } from "./options.js";

/** @type {Project} */
let project;
/** @type {AdjudicationCase} */
let subject;
/** @type {Choices} */
let choices;
let step = 0;
let saving = false;
let drawings = 0;

const path = () => `adjudications/${subject.sentence.id}/`;

/**
 * @param {Project} current
 * @param {number} sentence
 * @param {string} [labels] Start at the disagreement between these, which spaces separate.
 */
export async function adjudicate(current, sentence, labels) {
  project = current;
  addEventListener("keydown", onKey);
  const buttons = { undo, skip, edit: () => save(false), approve: () => save(true) };
  for (const [id, click] of Object.entries(buttons)) set(byId(id), { click });
  await open(sentence, labels).catch((error) => {
    const back = html("a", { class: "button", href: "?" }, t("Adjudication"));
    fill(byId("case"), html("p", { class: "card empty" }, error.message, back)).hidden = false;
  });
}

/**
 * @param {number} sentence
 * @param {string} [labels]
 */
async function open(sentence, labels) {
  subject = await get(`adjudications/${sentence}/`);
  choices = new Choices(subject);
  history.replaceState(null, "", addressOf({ sentence }));
  const { ready, settled, annotators, disagreements } = subject;
  byId("case").hidden = false;
  byId("place").textContent = `${placeOf(subject.sentence)} · ${annotators.join(", ")}`;
  for (const id of ["undo", "skip", "edit", "approve", "choosing"]) byId(id).hidden = !ready;
  fill(
    set(byId("closed"), { hidden: ready }),
    settled ? t("This sentence has been adjudicated.") : t("Someone is still annotating this."),
    " ",
    settled && html("a", { href: sentenceUrl(sentence) }, t("Open")),
  );
  const asked = disagreements.findIndex(({ options }) => {
    const offered = options.flatMap(({ value }) => value.split(" "));
    return labels?.split(" ").every((label) => offered.includes(label));
  });
  await show(asked < 0 ? choices.nextOpen() : asked);
}

/** @param {number} wanted */
async function show(wanted) {
  const { disagreements } = subject;
  const { complete } = choices;
  step = Math.max(0, Math.min(wanted, disagreements.length - (complete ? 0 : 1)));
  const drawing = ++drawings;
  set(byId("undo"), { disabled: !choices.undoable });
  for (const id of ["edit", "approve"]) set(byId(id), { disabled: !complete });
  const steps = disagreements.map((each, index) => {
    const name = `${KIND_NAMES[each.kind]} ${formsOf(subject, each)}`;
    return stepButton(index, name, choices.of(index) !== undefined);
  });
  fill(byId("steps"), ...steps, complete && stepButton(steps.length, t("Result"), false));
  byId("steps").querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  const current = disagreements[step];
  if (current) {
    const place = t("{n} of {total}", { n: step + 1, total: steps.length });
    const forms = html("bdi", {}, formsOf(subject, current));
    fill(byId("question"), `${place} · ${KIND_NAMES[current.kind]} `, forms);
    const cards = current.options.map((option, index) => {
      const chosen = choices.of(step) === index;
      const control = { key: index + 1, chosen, choose: () => choose(index) };
      return optionCard(subject, option, project, control);
    });
    return void fill(byId("options"), ...cards);
  }
  fill(byId("question"), steps.length ? t("Result") : t("All agree"));
  fill(byId("options"));
  const query = new URLSearchParams(choices.trees.map((tree) => ["choices", String(tree)]));
  query.set("version", subject.version);
  /** @type {MergedTree | undefined} */
  const merged = await get(`${path()}merged/`, query).catch((error) => {
    if (drawing === drawings && !saving) return reopenOnConflict(error);
  });
  if (!merged || drawing !== drawings) return;
  fill(byId("options"), mergedCard(merged, project));
  if (!merged.problems.length) return;
  set(byId("approve"), { disabled: true });
  for (const [index, each] of disagreements.entries())
    steps[index].firstElementChild?.classList.toggle("bad", mayMend(subject, each, merged));
}

/**
 * @param {number} index
 * @param {string} name
 * @param {boolean} settled
 */
function stepButton(index, name, settled) {
  const attributes = { class: settled && "settled", "aria-current": index === step && "step" };
  const click = () => show(index);
  return html("li", {}, html("button", { ...attributes, click }, settled && "✓ ", name));
}

/** @param {number} option */
function choose(option) {
  if (!subject.ready || saving || !subject.disagreements[step]?.options[option]) return;
  choices.choose(step, option);
  return show(choices.nextOpen(step));
}

function undo() {
  if (!saving && choices.undoable) return show(choices.undo());
}

function skip() {
  if (!saving) return subject.next === null ? go({}) : open(subject.next);
}

/** @param {boolean} approve Otherwise the tree goes to the editor. */
async function save(approve) {
  if (!subject.ready || saving) return;
  if (!choices.complete) return toast(t("Settle every disagreement first."));
  saving = true;
  try {
    await send("POST", path(), { version: subject.version, choices: choices.trees, approve });
    choices.forget();
    subject.ready = false;
    if (!approve) location.href = String(sentenceUrl(subject.sentence.id));
    else if (subject.next === null) go({});
    else await open(subject.next);
  } catch (error) {
    await reopenOnConflict(error);
  } finally {
    saving = false;
  }
}

/** @param {unknown} error */
async function reopenOnConflict(error) {
  if (!(error instanceof ApiError && ["stale_revision", "not_ready"].includes(error.code)))
    throw error;
  toast(error.message);
  await open(subject.sentence.id);
}

/** @type {Record<string, () => unknown>} By the key's place, so that a Thai layout has them too. */
const KEYS = {
  KeyJ: () => show(step + 1),
  KeyK: () => show(step - 1),
  KeyU: undo,
  KeyN: skip,
  KeyE: () => save(false),
  Enter: () => save(true),
  NumpadEnter: () => save(true),
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { key, code, ctrlKey, metaKey, altKey, repeat, target } = event;
  const control = target instanceof Element && target.closest("a, button, select");
  if (!subject || altKey || (control && key === "Enter")) return;
  const name = /^[a-z]$/i.test(key) ? `Key${key.toUpperCase()}` : code;
  const digit = Number(/^(?:Digit|Numpad)([1-9])$/.exec(code)?.[1]);
  const plain = digit ? () => choose(digit - 1) : KEYS[name];
  const action = ctrlKey || metaKey ? name === "KeyZ" && undo : plain;
  if (!action) return;
  event.preventDefault();
  if (repeat) return;
  if (control instanceof HTMLElement) control.blur(); // or it would take the Enter that follows
  action();
}
