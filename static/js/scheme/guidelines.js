/** The project's guidelines, to read. */

import { get, projectPath } from "../api.js";
import { fill, html } from "../dom.js";
import { t } from "../language.js";
import { baseRelation } from "../scheme.js";

/**
 * The server sends Markdown as elements and text, so that no HTML is ever parsed here.
 * @typedef {string | {tag: keyof HTMLElementTagNameMap, attributes: Record<string, string>, children: Markup[]}} Markup
 */

/**
 * @param {Markup} markup
 * @returns {Node | string}
 */
function built(markup) {
  if (typeof markup === "string") return markup;
  return html(markup.tag, markup.attributes, ...markup.children.map(built));
}

/** @param {Markup[]} content */
export function prose(content) {
  return html("div", { class: "prose" }, ...content.map(built));
}

/**
 * The first heading that has the label as a word, or else the first `code` that is the label.
 * @param {HTMLElement} element
 * @param {string} label
 */
function sectionOf(element, label) {
  const headings = [...element.querySelectorAll("h2, h3, h4, h5, h6")];
  const words = (/** @type {Element} */ heading) =>
    (heading.textContent ?? "").split(/[\s,()/]+/).map((word) => word.replace(/[:.]$/, ""));
  return (
    headings.find((heading) => words(heading)[0] === label) ??
    headings.find((heading) => words(heading).includes(label)) ??
    [...element.querySelectorAll("code")].find((code) => code.textContent === label)
  );
}

/** @param {HTMLElement} element */
export function mountGuidelines(element) {
  // Whichever page mounts them gets their styles.
  const href = new URL("../../css/prose.css", import.meta.url).href;
  document.head.append(html("link", { rel: "stylesheet", href }));
  const loaded = get("guidelines/").then(
    ({ content }) => {
      const link = html("a", { href: `${projectPath}guidelines/` }, t("Guidelines"));
      const none = html("p", { class: "muted" }, t("There are no guidelines yet."), " ", link);
      fill(element, content.length ? prose(content) : none);
    },
    (error) => fill(element, html("p", { class: "muted" }, error.message)),
  );
  return {
    /** @param {string} label A tag or a relation. */
    async show(label) {
      await loaded;
      const section = sectionOf(element, label) ?? sectionOf(element, baseRelation(label));
      element.querySelector(".sought")?.classList.remove("sought");
      section?.classList.add("sought");
      section?.scrollIntoView({ block: "start" });
    },
  };
}
