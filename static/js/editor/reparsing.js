/** Asks the server for trees that keep a version's pins. */

import { send } from "../api.js";
import { tagOf, withTag } from "../scheme.js";
import { formsOf, same } from "./difference.js";
import { hasEnhancedArcs } from "./enhanced.js";
import { withPins } from "./pins.js";

/**
 * @param {import("./state.js").EditorState} state
 * @param {import("./work.js").Version} version
 * @param {"reparse" | "rule-candidates"} route
 * @param {number} k
 * @returns {Promise<Candidate[]>}
 */
export async function candidatesFor({ sentence, scheme }, { tree, pins }, route, k) {
  // Tokens, empty nodes and enhanced arcs hang on the words, so those must stay.
  const fixed = tree.multiword_tokens?.length || tree.empty_nodes?.length || hasEnhancedArcs(tree);
  const all = withPins(pins, fixed ? tree.words.map((_, index) => [index + 1, ["word"]]) : []);
  const body = { tree, pins: all, k };
  /** @type {{candidates: Candidate[]}} */
  const { candidates } = await send("POST", `sentences/${sentence.id}/${route}/`, body);
  return candidates.map((each) => ({ ...each, tree: graft(each.tree, tree, scheme) }));
}

/**
 * Where the parser kept the words, only its tags, heads and relations are taken.
 * @param {Tree} parsed
 * @param {Tree} tree
 * @param {Scheme} scheme
 * @returns {Tree}
 */
function graft(parsed, tree, scheme) {
  if (!same(formsOf(parsed), formsOf(tree))) return { ...parsed, comments: tree.comments };
  const words = parsed.words.map((word, index) => ({
    ...withTag(scheme, tree.words[index], tagOf(scheme, word)),
    head: word.head,
    relation: word.relation,
  }));
  return { ...tree, words };
}
