import { get, send } from "../api.js";
import { byId, saveFile, set } from "../dom.js";
import { t } from "../language.js";
import { listTrash } from "../people/trash.js";
import { toast } from "../toast.js";
import { onSubmit } from "../widgets.js";

onSubmit("settings", async (fields) => {
  const { name } = await send("PATCH", "", fields);
  document.querySelector(".project-name")?.replaceChildren(name);
  toast(t("The settings are saved."));
});

const archive = byId("archive");
archive.addEventListener("click", async () => {
  set(archive, { disabled: true });
  toast(t("Preparing the archive…"));
  const file = await get("archive/").finally(() => set(archive, { disabled: false }));
  const { name } = await get("");
  saveFile(file, `${name}.espalier.zip`);
});

byId("freeze").addEventListener("click", async () => {
  await send("PATCH", "", { frozen: !document.getElementById("frozen") });
  location.reload();
});

byId("delete").addEventListener("click", async () => {
  const { name } = await get("");
  if (!confirm(t("Move the whole project “{name}” to the trash?", { name }))) return;
  await send("DELETE", "");
  location.assign("/");
});

await listTrash("trash/", ({ name }) => toast(t("“{name}” is restored.", { name })));
