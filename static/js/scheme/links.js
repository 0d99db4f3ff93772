/** Where to see the uses of a word or a label. */

import { addressOf } from "../address.js";
import { projectPath } from "../api.js";

/** @param {Record<string, string>} terms */
export function searchUrl({ word, tag, relation }) {
  const words = word?.includes(" ") ? `"${word}"` : word;
  const one_word = word && tag && "true";
  return `${projectPath}search/${addressOf({ words, tags: tag, relations: relation, one_word })}`;
}
