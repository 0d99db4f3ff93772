/** The other treebanks that the parser learns from. */

import { send } from "../api.js";
import { byId } from "../dom.js";
import { t } from "../language.js";
import { listRow, pagedList, rowButton } from "../people/list.js";
import { counted } from "../widgets.js";

/** @param {boolean} mayManage */
export async function showRelated(mayManage) {
  /** @param {RelatedTreebank} treebank */
  const row = ({ id, name, trees, words }) =>
    listRow(
      name,
      `${counted(trees, "tree")}, ${counted(words, "word")}`,
      mayManage &&
        rowButton(t("Remove"), () => send("DELETE", `related/${id}/`).then(() => list())),
    );
  const list = pagedList("related", "related/", row, t("None yet."));
  await list();
  if (!mayManage) return;
  const button = byId("add-related", HTMLButtonElement);
  const chooser = byId("related-file", HTMLInputElement);
  button.addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", async () => {
    const files = [...(chooser.files ?? [])];
    chooser.value = "";
    button.disabled = true;
    try {
      for (const file of files) {
        const body = new FormData();
        body.append("file", file);
        await send("POST", "related/upload/", body);
        await list();
      }
    } finally {
      button.disabled = false;
    }
  });
}
