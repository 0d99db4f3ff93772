/** The list of heads: tags, or words with their tags. */

import { addressOf, currentQuery, go, restore } from "../address.js";
import { get } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { fieldsOf } from "../widgets.js";

const MOST_WORDS = 100;

/**
 * @param {Project} project
 * @param {Head[]} tags
 */
export async function mountHeads(project, tags) {
  const query = currentQuery();
  const choice = byId("head-choice", HTMLFormElement);
  const search = byId("starts", HTMLInputElement);
  restore(choice);
  if (query.form) choice.lexicalised.value = "true";

  /** @type {(head: Head, name?: string) => HTMLElement} */
  const link = ({ head, form = "", count }, name = form ? `${form}/${head}` : head) => {
    const { type, relation, rarest_first, exact } = query;
    const kept = { type, relation, rarest_first, exact, ...fieldsOf(choice) };
    const current = !query.marked && head === (query.head ?? "") && form === (query.form ?? "");
    return html(
      "a",
      {
        href: addressOf({ head, form, ...kept }),
        title: project.scheme.tags[head],
        "aria-current": current && "true",
      },
      html("span", { dir: "auto" }, name),
      html("span", { class: "muted small" }, count.toLocaleString("en")),
    );
  };

  const showWords = async () => {
    const starts = search.value;
    /** @type {Page<Head>} */
    const { count, results } = await get("grammar/words/", {
      starts,
      head: starts ? "" : query.head,
      rarest_first: query.rarest_first,
      page_size: MOST_WORDS,
    });
    if (search.value !== starts) return;
    const more = count - results.length;
    const note = more
      ? t("and {count} more", { count: more.toLocaleString("en") })
      : !count && t("No word starts like that.");
    const links = results.map((each) => link(each));
    fill(byId("heads"), ...links, note && html("p", { class: "muted small" }, note));
  };

  choice.addEventListener("submit", (event) => event.preventDefault());
  choice.lexicalised.addEventListener("change", () =>
    go({ head: query.head, lexicalised: choice.lexicalised.value }),
  );
  search.addEventListener("input", showWords);
  search.hidden = !choice.lexicalised.value;
  if (search.hidden) {
    const count = tags.reduce((sum, tag) => sum + tag.count, 0);
    const all = link({ head: "", count }, t("All heads"));
    fill(byId("heads"), all, ...tags.map((each) => link(each)));
  } else await showWords();
  byId("heads").querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
}
