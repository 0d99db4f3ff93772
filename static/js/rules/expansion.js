/** The ordered rules that the text expands into: their number, a page of them, and the DCG. */

import { send } from "../api.js";
import { byId, fill, saveFile, set } from "../dom.js";
import { t } from "../language.js";
import { showPager } from "../widgets.js";

const PAGE_SIZE = 50;

/**
 * @param {string} path The grammar's address in the API.
 * @returns {(reading: Proofreading) => unknown} Follows the text.
 */
export function mountExpansion(path) {
  const fold = byId("expansion", HTMLDetailsElement);
  const area = byId("text", HTMLTextAreaElement);
  let sound = false;
  let dcg = "";

  function turn(page = 1) {
    const lines = dcg.split("\n").slice(0, -1);
    const shown = lines.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).join("\n");
    fill(byId("dcg"), shown || t("A text with no error is expanded here."));
    showPager(byId("dcg-pager"), { count: lines.length, page, size: PAGE_SIZE }, turn);
    set(byId("download"), { disabled: !dcg });
  }

  async function expand() {
    if (!fold.open) return;
    const text = area.value;
    const answer = sound ? await send("POST", `${path}expansion/`, { text }) : { dcg: "" };
    if (text !== area.value) return;
    dcg = answer.dcg;
    turn();
  }

  fold.addEventListener("toggle", expand);
  byId("download").addEventListener("click", () => {
    saveFile(new Blob([":- encoding(utf8).\n", dcg]), "grammar.pl");
  });
  return ({ rules }) => {
    sound = rules !== null;
    fill(set(byId("rule-count"), { hidden: !sound }), rules?.toLocaleString("en"));
    return expand();
  };
}
