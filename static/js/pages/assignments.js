import { get, getAll, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { toast } from "../toast.js";
import { counted, onSubmit } from "../widgets.js";
import { describeAssignment, pagedList } from "../work/queue.js";

/** @type {[Project, CorpusDocument[], Workload[]]} */
const [project, documents, people] = await Promise.all([
  get(""),
  getAll("documents/"),
  getAll("workloads/"),
]);
const active = people.filter((person) => person.active);
const files = documents.filter(({ kind }) => kind === "treebank" || kind === "text");
const holder = byId("holder", HTMLSelectElement);
const recipient = byId("recipient", HTMLSelectElement);

/** @type {(name: string, value: number, label: string) => HTMLElement} */
const tick = (name, value, label) =>
  html(
    "label",
    { class: "tick" },
    html("input", { type: "checkbox", name, value }),
    html("bdi", {}, label),
  );
/** @param {Workload} person */
const option = ({ user, username }) => html("option", { value: user }, username);

fill(byId("people"), ...active.map(({ user, username }) => tick("users", user, username)));
fill(byId("files"), ...files.map(({ id, name }) => tick("documents", id, name)));
holder.append(...people.map(option));
recipient.append(...active.map(option));
holder.value = `${(people.find(({ waiting }) => waiting) ?? people[0]).user}`;

const showWork = pagedList(
  "assignments/",
  () => ({ page_size: 10, user: holder.value, unfinished: true }),
  byId("pager"),
  drawWork,
);
holder.addEventListener("change", () => showWork(1));

onSubmit("assign", async ({ count, overlap, copies }, form) => {
  const data = new FormData(form);
  const users = data.getAll("users").map(Number);
  if (!users.length) return toast(t("Choose at least one person."));
  const { sentences, blind } = await send("POST", "assignments/", {
    users,
    documents: data.getAll("documents").map(Number),
    count: Number(count) || undefined,
    overlap: Number(overlap) / 100,
    copies: Number(copies),
  });
  toast(t("Sentences assigned: {sentences}. Blind: {blind}.", { sentences, blind }));
  holder.value = `${users[0]}`;
  await refresh();
});
onSubmit("take-back", () => move());
drawPeople(people);
await showWork();

/** @param {number[]} [assignments] Left out, all of the person's unfinished work. */
async function move(assignments) {
  const body = { holder: Number(holder.value), to: Number(recipient.value) || null, assignments };
  const { moved } = await send("POST", "assignments/take-back/", body);
  toast(t("Sentences moved: {moved}. Their trees are kept.", { moved }));
  await refresh();
}

async function refresh() {
  await Promise.all([getAll("workloads/").then(drawPeople), showWork()]);
}

/** @param {Workload[]} workloads */
function drawPeople(workloads) {
  const rows = workloads.map(({ username, active, waiting, blind, returned, finished }) =>
    html(
      "tr",
      {},
      html(
        "th",
        { scope: "row" },
        html("bdi", {}, `${username} `),
        !active && html("span", { class: "badge" }, t("Back in the pool")),
      ),
      ...[waiting, blind, returned, finished].map((n) => html("td", {}, n.toLocaleString("en"))),
    ),
  );
  fill(byId("workloads"), ...rows);
}

/** @type {(rows: Assignment[], count: number) => void} */
function drawWork(rows, count) {
  byId("count").textContent = counted(count, "sentence");
  byId("move-all").toggleAttribute("disabled", !count);
  const items = rows.map((row) =>
    html(
      "li",
      { class: "row" },
      ...describeAssignment(row, project),
      html("button", { click: () => move([row.id]) }, t("Hand over")),
    ),
  );
  const none = t("This person has no unfinished work.");
  fill(byId("work"), ...items, !count && html("li", { class: "empty" }, none));
}
