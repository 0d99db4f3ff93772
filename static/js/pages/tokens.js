import { send } from "../api.js";
import { t } from "../language.js";
import { listRow, pagedList, rowButton } from "../people/list.js";
import { showSecret } from "../people/secret.js";
import { onSubmit, when } from "../widgets.js";

const list = pagedList("tokens", "/tokens/", row, t("You have no tokens."));

onSubmit("new-token", async (fields, form) => {
  const { name, key } = await send("POST", "/tokens/", fields);
  showSecret(name, t("Send it in the header “Authorization: Bearer …”."), key);
  form.reset();
  await list(1);
});
await list();

/** @param {ApiToken} token */
function row({ id, name, created, last_used }) {
  const revoke = async () => {
    if (!confirm(t("Revoke “{name}”? Scripts that use it will stop working.", { name }))) return;
    await send("DELETE", `/tokens/${id}/`);
    await list();
  };
  const used = last_used ? t("Last used {time}", { time: when(last_used) }) : t("Never used");
  const made = t("Made {time}", { time: when(created) });
  return listRow(name, `${made} · ${used}`, rowButton(t("Revoke"), revoke));
}
