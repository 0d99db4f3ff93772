/** The interface's words in the reader's language. */

/** @type {Record<string, string>} Set by the catalogue script that every page loads first. */
const catalogue = /** @type {any} */ (globalThis).catalogue ?? {};

/**
 * Translate `text` and fill in its `{placeholders}`.
 * @param {string} text Always a plain string literal, so that a test can collect it.
 * @param {Record<string, string | number>} [values]
 * @returns {string}
 */
export function t(text, values = {}) {
  const translation = Object.hasOwn(catalogue, text) ? catalogue[text] : text;
  return translation.replace(/\{(\w+)\}/g, (whole, name) => String(values[name] ?? whole));
}
