/** Keeps a list's filters and page in the address, so that it can be shared and gone back to. */

import { byId } from "./dom.js";
import { showPager } from "./widgets.js";

/** @returns {Record<string, string>} */
export function currentQuery() {
  return Object.fromEntries(new URLSearchParams(location.search));
}

/** @param {Record<string, string | number | undefined>} query */
export function addressOf(query) {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value ? [[name, String(value)]] : [],
  );
  return `?${new URLSearchParams(pairs)}`;
}

/** @param {Record<string, string | number | undefined>} query */
export function go(query) {
  location.search = addressOf(query);
}

/**
 * A search as the API takes it. A list of terms has one for each word typed, or phrase in quotes.
 * @param {Record<string, string>} fields
 */
export function searchQuery(fields) {
  const query = new URLSearchParams();
  for (const [name, typed] of Object.entries(fields)) {
    if (/(words|tags|relations)$/.test(name)) {
      for (const [term, quoted] of typed.matchAll(/"([^"\s][^"]*)"|\S+/g))
        query.append(name, quoted ?? term);
    } else if (typed.trim()) query.append(name === "then_by" ? "by" : name, typed);
  }
  return query;
}

/**
 * Set a form's fields to what the address says.
 * @param {HTMLFormElement} form
 */
export function restore(form) {
  for (const [name, value] of Object.entries(currentQuery())) {
    const field = form.elements.namedItem(name);
    if (field instanceof HTMLInputElement || field instanceof HTMLSelectElement)
      field.value = value;
  }
}

/**
 * @param {number} count
 * @param {number} size
 */
export function pageByAddress(count, size) {
  const query = currentQuery();
  const position = { count, size, page: Number(query.page ?? 1) };
  showPager(byId("pager"), position, (page) => go({ ...query, page }));
}
