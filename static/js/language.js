/** The interface's words in the reader's language. The translations are in annotator/language/. */

/** @type {Record<"interface" | "server" | "scheme", Record<string, string>>} */
const catalogue = /** @type {any} */ (globalThis).catalogue ?? {
  interface: {},
  server: {},
  scheme: {},
};

export const LANGUAGE = document.documentElement.lang;

const PLACEHOLDER = /\{(\w+)\}/g;
/** In a server's message, these placeholders hold another message. `n` is a number; the rest are text. */
const NESTED = ["word", "other", "reason"];
const PATTERNS = Object.entries(catalogue.server)
  // One that opens with a placeholder would also fit a longer message that ends with it.
  .sort(([a], [b]) => Number(a[0] === "{") - Number(b[0] === "{") || b.length - a.length)
  .map(([english, translation]) => {
    const source = english
      .replace(/[.*+?^$()|[\]\\]/g, "\\$&")
      .replace(PLACEHOLDER, (_, name) => `(?<${name}>${name === "n" ? "[\\d,]+" : ".+?"})`);
    return { pattern: new RegExp(`^${source}$`), translation };
  });

/**
 * Translate `text` and fill in its `{placeholders}`.
 * @param {string} text Always a plain string literal, so that a test can collect it.
 * @param {Record<string, string | number>} [values]
 */
export function t(text, values = {}) {
  return filled(lookUp(catalogue.interface, text), values);
}

/**
 * The API speaks English, to programs and in what it stores. A message that is not known stays so.
 * @param {string} message
 * @returns {string}
 */
export function translateMessage(message) {
  for (const { pattern, translation } of PATTERNS) {
    const match = pattern.exec(message);
    if (!match) continue;
    const values = { ...match.groups };
    for (const name of NESTED) values[name] &&= translateMessage(values[name]);
    return filled(translation, values);
  }
  return message;
}

/** @param {Record<string, string>} labels A scheme's tags or relations, with their descriptions. */
export function translateDescriptions(labels) {
  return Object.fromEntries(
    Object.entries(labels).map(([label, about]) => [label, lookUp(catalogue.scheme, about)]),
  );
}

/**
 * @param {Record<string, string>} translations
 * @param {string} text
 */
function lookUp(translations, text) {
  return Object.hasOwn(translations, text) ? translations[text] : text;
}

/**
 * @param {string} text
 * @param {Record<string, string | number>} values
 */
function filled(text, values) {
  return text.replace(PLACEHOLDER, (whole, name) => String(values[name] ?? whole));
}
