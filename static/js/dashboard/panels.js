/** What the dashboard shows of each of the server's tables. */

import { LANGUAGE, t } from "../language.js";
import { STATUS_NAMES, when } from "../widgets.js";
import { bars, figure, lines, ticksTo } from "./plots.js";

/**
 * @typedef {Record<string, any>} Row
 * @typedef {object} Panel
 * @property {string} table
 * @property {string} title
 * @property {string} about
 * @property {string} empty
 * @property {Record<string, string>} columns Headings by key. The first names the row.
 * @property {(row: Row) => string} name
 * @property {(rows: Row[], panel: Panel) => Element[]} plot
 * @property {string} [page] Where there is more.
 * @property {string} [needs]
 */

const DAY = 86_400_000;
const MOST_BARS = 12;

/** @type {Record<string, string>} */
const JOB_NAMES = {
  preview: t("Upload"),
  import: t("Import"),
  train: t("Train"),
  preannotate: t("Parser"),
  grammar: t("Grammar"),
  suspects: t("Errors"),
  relabel: t("Rename or merge"),
};

/** @param {number} time */
function dayName(time) {
  const language = LANGUAGE === "en" ? undefined : LANGUAGE;
  return new Date(time).toLocaleDateString(language, {
    day: "numeric",
    month: "short",
    timeZone: "UTC",
  });
}

/**
 * @param {Record<string, string>} tones By the key of each column to stack.
 * @param {number} [full]
 * @returns {Panel["plot"]}
 */
function stacked(tones, full) {
  return (rows, { title, columns, name }) =>
    bars(
      title,
      Object.entries(tones).map(([key, tone]) => ({ name: columns[key], tone })),
      rows.slice(0, MOST_BARS).map((row) => ({
        name: name(row),
        values: Object.keys(tones).map((key) => row[key] ?? 0),
        tone: row.status,
      })),
      full,
    );
}

/** @type {Panel[]} */
export const PANELS = [
  {
    table: "statuses",
    title: t("Progress by status"),
    about: t("Sentences in the whole project."),
    empty: t("There are no sentences yet."),
    columns: { status: t("Status"), sentences: t("Sentences"), words: t("Words") },
    name: (row) => STATUS_NAMES[/** @type {Status} */ (row.status)],
    plot: stacked({ sentences: "done" }),
    page: "sentences",
  },
  {
    table: "people",
    title: t("Progress by person"),
    about: t("The sentences that each has edited or been given."),
    empty: t("Nobody has edited a sentence yet."),
    columns: {
      person: t("Person"),
      approved: STATUS_NAMES.approved,
      done: STATUS_NAMES.done,
      in_progress: STATUS_NAMES.in_progress,
      waiting: t("Waiting"),
      words: t("Words finished"),
    },
    name: (row) => row.person,
    plot: stacked({
      approved: "approved",
      done: "done",
      in_progress: "in_progress",
      waiting: "raw",
    }),
  },
  {
    table: "learning",
    title: t("Learning curve"),
    about: t("Each model’s score on held-out trees, in percent."),
    empty: t("No model has been trained and scored yet."),
    columns: {
      created: t("Trained"),
      sentences: t("Sentences"),
      words: t("Words"),
      uas: "UAS",
      las: "LAS",
      tagged_las: t("LAS, given tags"),
      adopted: t("Adopted"),
    },
    name: (row) => when(row.created),
    plot: (rows, { title, columns }) =>
      lines(
        title,
        [
          { name: columns.las, tone: "done" },
          { name: columns.uas, tone: "parsed" },
          { name: columns.tagged_las, tone: "warning" },
        ],
        rows.map((row) => ({ x: row.sentences, values: [row.las, row.uas, row.tagged_las] })),
        {
          title: t("Sentences learnt from"),
          ticks: ticksTo(Math.max(...rows.map((row) => row.sentences))),
          name: figure,
        },
      ),
    page: "models",
  },
  {
    table: "corrections",
    title: t("Corrections per word"),
    about: t("What people changed in the parser’s first offer. Lower is better."),
    empty: t("This fills in as people finish sentences that the parser drafted."),
    columns: {
      day: t("Day"),
      sentences: t("Sentences"),
      words: t("Words"),
      boundaries: t("Boundaries"),
      tags: t("Tags"),
      heads: t("Heads"),
      relations: t("Relations"),
      per_word: t("Per word"),
    },
    name: (row) => row.day,
    plot: (rows, { title }) => {
      const points = rows.map((row) => ({ x: Date.parse(row.day), values: [row.per_word] }));
      const [first, last] = [points[0].x, points[points.length - 1].x];
      const step = Math.max(1, Math.ceil((last - first) / DAY / 5)) * DAY;
      const length = Math.ceil((last - first) / step) + 1;
      const ticks = Array.from({ length }, (_, index) => first + index * step);
      const axis = { title: t("Day"), ticks, name: dayName };
      return lines(title, [{ name: title, tone: "done" }], points, axis);
    },
  },
  {
    table: "agreement",
    title: t("Agreement"),
    about: t("LAS between blind annotators, in percent."),
    empty: t("No sentence has been finished by two people yet."),
    columns: {
      pair: t("Pair"),
      sentences: t("Sentences"),
      word_f1: t("Word F1"),
      uas: "UAS",
      las: "LAS",
      tag_kappa: `κ ${t("Tags")}`,
      relation_kappa: `κ ${t("Relations")}`,
    },
    name: (row) => row.pair || t("All"),
    plot: stacked({ las: "done" }, 100),
    page: "agreement",
    needs: "judge",
  },
  {
    table: "comments",
    title: t("Open comments"),
    about: t("Threads in each document."),
    empty: t("Nobody has commented yet."),
    columns: { document: t("Document"), open: t("Open threads"), resolved: t("Resolved threads") },
    name: (row) => row.document,
    plot: stacked({ open: "warning", resolved: "raw" }),
    page: "comments",
  },
  {
    table: "jobs",
    title: t("Jobs"),
    about: t("Background work of each kind."),
    empty: t("Imports and training will show here."),
    columns: {
      kind: t("Job"),
      done: t("Done"),
      running: t("Running"),
      queued: t("Waiting"),
      failed: t("Failed"),
      cancelled: t("Cancelled"),
    },
    name: (row) => JOB_NAMES[row.kind] ?? row.kind,
    plot: stacked({
      done: "done",
      running: "running",
      queued: "warning",
      failed: "failed",
      cancelled: "raw",
    }),
  },
];
