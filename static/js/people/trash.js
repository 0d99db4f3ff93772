/** The trash of a project's documents, or of a person's projects. */

import { send } from "../api.js";
import { t } from "../language.js";
import { when } from "../widgets.js";
import { listRow, pagedList, rowButton } from "./list.js";

/**
 * @param {string} path
 * @param {(restored: any) => unknown} then
 */
export function listTrash(path, then) {
  /** @param {{id: number, name: string, deleted: string}} row */
  const draw = ({ id, name, deleted }) =>
    listRow(
      name,
      t("Deleted {time}", { time: when(deleted) }),
      rowButton(t("Restore"), async () => {
        then(await send("POST", `${path}${id}/restore/`));
        await list();
      }),
    );
  const list = pagedList("trash", path, draw, t("The trash is empty."));
  return list();
}
