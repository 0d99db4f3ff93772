import { currentQuery, pageByAddress } from "../address.js";
import { get, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { toast } from "../toast.js";
import { onSubmit } from "../widgets.js";

const PAGE_SIZE = 50;
const ROLES = ["reader", "annotator", "linguist", "admin"];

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
        : [html("span", { class: "badge" }, member.role)]),
    ),
  );
  fill(byId("members"), ...items);
  pageByAddress(count, PAGE_SIZE);
}

/** @param {Member} member */
function controls({ id, username, role }) {
  const options = ROLES.map((each) => html("option", { selected: each === role }, each));
  const select = html("select", { "aria-label": `What ${username} may do` }, ...options);
  select.addEventListener("change", async () => {
    await send("PUT", `members/${id}/`, { role: select.value }).finally(list);
    toast(`The role of ${username} is now ${select.value}.`);
  });
  const remove = async () => {
    if (!confirm(`Remove ${username} from this project? Their revisions stay.`)) return;
    await send("DELETE", `members/${id}/`);
    await list();
  };
  return [select, html("button", { class: "quiet", click: remove }, "Remove")];
}
