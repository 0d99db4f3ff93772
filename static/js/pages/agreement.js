import { addressOf } from "../address.js";
import { get, getAll, projectPath } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";

/** @type {AgreementFigures} */
const whole = await get("agreement/");
/** @type {AgreementFigures[]} */
const groups = [whole, ...(await getAll("agreement/pairs/"))];
const between = byId("between", HTMLSelectElement);

byId(whole.sentences ? "report" : "none").hidden = false;
fill(byId("figures"), ...groups.map(figuresRow));
fill(between, ...groups.map((group) => html("option", {}, nameOf(group))));
between.addEventListener("change", showConfusions);
showConfusions();

/** @param {AgreementFigures} group */
function nameOf(group) {
  return group === whole ? t("Whole project") : group.users.join(" · ");
}

/** @param {AgreementFigures} group */
function figuresRow(group) {
  const cells = [
    group.sentences.toLocaleString("en"),
    ...[group.word_f1, group.uas, group.las].map((score) => score?.toFixed(1)),
    ...[group.tag_kappa, group.relation_kappa].map((kappa) => kappa?.toFixed(3)),
  ];
  return html(
    "tr",
    { class: group === whole && "whole" },
    html("th", { scope: "row" }, nameOf(group)),
    ...cells.map((cell) => html("td", {}, cell ?? "–")),
  );
}

function showConfusions() {
  const group = groups[between.selectedIndex];
  fill(byId("tag-confusions"), confusionTable(group.tag_confusions));
  fill(byId("relation-confusions"), confusionTable(group.relation_confusions));
}

/** @param {Confusion[]} confusions */
function confusionTable(confusions) {
  if (!confusions.length) return html("p", { class: "muted" }, t("None were confused."));
  const titles = [t("Labels"), t("Words"), t("Examples")];
  const rows = confusions.map(({ labels, count, examples }) => {
    const links = examples.map((sentence, index) => {
      const href = `${projectPath}adjudication/${addressOf({ sentence, labels: labels.join(" ") })}`;
      return html("a", { href }, String(index + 1));
    });
    return html(
      "tr",
      {},
      html("th", { scope: "row" }, labels.join(" ↔ ")),
      html("td", {}, count.toLocaleString("en")),
      html("td", {}, ...links),
    );
  });
  const heading = html("tr", {}, ...titles.map((title) => html("th", { scope: "col" }, title)));
  return html("table", {}, html("thead", {}, heading), html("tbody", {}, ...rows));
}
