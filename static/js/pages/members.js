import { get, send } from "../api.js";
import { html } from "../dom.js";
import { t } from "../language.js";
import { listRow, pagedList, rowButton } from "../people/list.js";
import { resetButton, showLink } from "../people/secret.js";
import { toast } from "../toast.js";
import { onSubmit, ROLE_NAMES, when } from "../widgets.js";

const list = pagedList("members", "members/", memberRow);
const listInvitations = pagedList(
  "invitations",
  "invitations/",
  invitationRow,
  t("No invitation is waiting."),
);

onSubmit("new-member", async (fields, form) => {
  await send("POST", "members/", fields);
  form.reset();
  await list();
});
onSubmit("new-invitation", async (fields, form) => {
  showLink(t("Invitation"), await send("POST", "invitations/", fields));
  form.reset();
  await listInvitations(1);
});
const mayManage = (await get("")).may.includes("manage");
await Promise.all([list(), mayManage && listInvitations()]);

/** @param {Invitation} invitation */
function invitationRow({ id, role, note, author, expires }) {
  return listRow(
    note || t("Invitation"),
    t("From {author}, until {time}", { author, time: when(expires) }),
    html("span", { class: "badge" }, ROLE_NAMES[role]),
    rowButton(t("Revoke"), () => send("DELETE", `invitations/${id}/`).finally(listInvitations)),
  );
}

/** @param {Member & {active: boolean}} member */
function memberRow(member) {
  const { id, username, role, active } = member;
  return listRow(
    username,
    active ? "" : t("Deactivated"),
    ...(mayManage
      ? [active && resetButton(`members/${id}/`, username), ...controls(member)]
      : [html("span", { class: "badge" }, ROLE_NAMES[role])]),
  );
}

/** @param {Member} member */
function controls({ id, username, role }) {
  const options = Object.entries(ROLE_NAMES).map(([value, name]) =>
    html("option", { value, selected: value === role }, name),
  );
  const select = html(
    "select",
    { "aria-label": t("What {username} may do", { username }) },
    ...options,
  );
  select.addEventListener("change", async () => {
    await send("PUT", `members/${id}/`, { role: select.value }).finally(list);
    toast(t("The role of {username} is now {role}.", { username, role: ROLE_NAMES[select.value] }));
  });
  const remove = async () => {
    if (!confirm(t("Remove {username} from this project? Their revisions stay.", { username })))
      return;
    await send("DELETE", `members/${id}/`);
    await list();
  };
  return [select, rowButton(t("Remove"), remove)];
}
