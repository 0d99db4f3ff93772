import { currentQuery, pageByAddress } from "../address.js";
import { get, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { onSubmit, ROLE_NAMES } from "../widgets.js";

const PAGE_SIZE = 50;

onSubmit("new-member", async (fields, form) => {
  await send("POST", "members/", fields);
  form.reset();
  await list();
});
await list();

async function list() {
  /** @type {[Project, Page<Member>]} */
  const [project, { count, results }] = await Promise.all([
    get(""),
    get("members/", { ...currentQuery(), page_size: PAGE_SIZE }),
  ]);
  const items = results.map((member) =>
    html(
      "li",
      { class: "row" },
      html("strong", { class: "grow" }, member.username),
      ...(project.may.includes("manage")
        ? controls(member)
        : [html("span", { class: "badge" }, ROLE_NAMES[member.role])]),
    ),
  );
  fill(byId("members"), ...items);
  pageByAddress(count, PAGE_SIZE);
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
  return [select, html("button", { class: "quiet", click: remove }, t("Remove"))];
}
