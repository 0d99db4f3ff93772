import { get, send, sentenceUrl } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { counted, placeOf } from "../widgets.js";
import { describeAssignment, openNext, pagedList } from "../work/queue.js";
import { MEASURES, showScore } from "../work/score.js";

/** @type {Project} */
const project = await get("");

const showQueue = pagedList("queue/", () => ({ page_size: 10 }), byId("pager"), drawQueue);
const showScores = pagedList(
  "practice/",
  () => ({ page_size: 10, everyone: true }),
  byId("score-pager"),
  drawScores,
);
byId("next").addEventListener("click", openNext);
byId("practise").addEventListener("click", async () => {
  const { copies } = await send("POST", "practice/");
  location.assign(`${sentenceUrl(copies[0])}`);
});
for (const id of ["next", "practise"]) byId(id).toggleAttribute("disabled", project.frozen);
byId("next").focus();
await Promise.all([showQueue(), showScores()]);

/** @type {(rows: Assignment[], count: number) => void} */
function drawQueue(rows, count) {
  byId("count").textContent = counted(count, "sentence");
  const links = rows.map((row) =>
    html(
      "a",
      { class: "sentence-row", href: sentenceUrl(row.target) },
      ...describeAssignment(row, project),
    ),
  );
  const none = t("Your queue is empty. “Next sentence” gives you one that nobody else has.");
  fill(
    byId("queue"),
    ...links.map((link) => html("li", {}, link)),
    !count && html("li", { class: "empty" }, none),
  );
}

/** @param {PracticeResult[]} results */
function drawScores(results) {
  const rows = results.map((result) =>
    html(
      "tr",
      {},
      html("th", { scope: "row", dir: "auto" }, result.username),
      html("td", {}, placeOf(result.sentence)),
      ...MEASURES.map(([key]) => html("td", {}, result.scores?.[key].toFixed(1) ?? "–")),
      html(
        "td",
        {},
        html("button", { class: "quiet", click: () => showScore(result, project) }, t("Compare")),
      ),
    ),
  );
  fill(byId("score-rows"), ...rows);
  byId("scores").hidden = !rows.length;
}
