import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { counted, when } from "../widgets.js";

const MEASURES = { Words: t("Words"), Tags: t("Tags"), UAS: "UAS", LAS: "LAS" };
const INPUTS = { raw: t("From raw text"), tagged: t("From correct words and tags") };

/** @param {StoredModel | undefined} model */
export function showModel(model) {
  if (!model) {
    const about = t(
      "No model yet. Until there is one, raw text is split into words by dictionary, and you or your written rules draw the trees.",
    );
    fill(byId("model"), html("p", { class: "muted" }, about));
    return;
  }
  const scored = model.scored_on
    ? t("Scored on {trees} that it never saw.", { trees: counted(model.scored_on, "tree") })
    : t("There were too few to hold any out for scoring.");
  fill(
    byId("model"),
    html("p", { class: "muted" }, `${origin(model)} ${scored}`),
    model.scored_on > 0 && scoreTable(model.scores),
  );
}

/** @param {StoredModel} model */
export function origin({ file_name, trained_on, created }) {
  const facts = { file: file_name, trees: counted(trained_on, "tree"), when: when(created) };
  return file_name
    ? t("Uploaded as {file}, {when}.", facts)
    : t("Trained on {trees}, {when}.", facts);
}

/** @param {StoredModel["scores"]} scores */
function scoreTable(scores) {
  const headings = [t("Held-out scores, %"), ...Object.values(MEASURES)];
  const rows = Object.entries(INPUTS).map(([input, name]) => {
    const cells = Object.keys(MEASURES).map((measure) => {
      const given = input === "tagged" && (measure === "Words" || measure === "Tags");
      return html("td", {}, given ? "–" : scores[input][measure].toFixed(1));
    });
    return html("tr", {}, html("th", { scope: "row" }, name), ...cells);
  });
  return html(
    "table",
    {},
    html("tr", {}, ...headings.map((name) => html("th", { scope: "col" }, name))),
    ...rows,
  );
}
