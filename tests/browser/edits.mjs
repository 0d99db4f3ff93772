// Applies the editor's own edit functions to the trees on standard input, one case a line.

import { createInterface } from "node:readline";

// As much of a page as the modules touch when they load.
globalThis.document = { documentElement: { lang: "en" }, body: { dataset: {} } };
globalThis.addEventListener = () => {};
const load = (name) => import(`../../static/js/editor/${name}.js`);
const modules = ["edits", "enhanced", "spans", "text", "tokens", "state", "work", "heads"];
const all = Object.assign({}, ...(await Promise.all(modules.map(load))));

/** `a` and `b` are any whole numbers, brought into range here. */
function edited(tree, scheme, [name, a, b, text]) {
  const count = tree.words.length;
  const id = (a % count) + 1;
  const { multiword_tokens: tokens, empty_nodes: nodes } = tree;
  const letters = tree.words.flatMap(({ form }) => all.graphemes(form.replace(/\s/g, "")));
  const offset = (index) => [...letters.slice(0, index).join("")].length;
  const start = a % letters.length;
  const span = { start: offset(start), end: offset(start + 1 + (b % 4)) };
  const cells = { form: text, deps: `${(b % count) + 1}:dep`, lemma: "", upos: "", xpos: "" };
  const edits = {
    head: () => all.setHead(tree, scheme, id, b % (count + 1)),
    tag: () => all.setTag(tree, scheme, id, tree.words[id - 1].form === "_" ? "blk" : text),
    relation: () => all.setRelation(tree, id, text),
    cell: () => all.setCell(tree, scheme, id, ["lemma", "feats", "misc"][b % 3], text),
    arcs: () => all.setArcs(tree, id, `${b % (count + 2)}:dep`),
    split: () => all.splitWord(tree, scheme, id, b % 5),
    merge: () => all.mergeWords(tree, scheme, id, b % 2 ? 1 : -1),
    carve: () => all.carveWord(tree, scheme, span).tree,
    insert: () => all.insertWord(tree, scheme, a % (count + 1), text),
    delete: () => all.deleteWord(tree, scheme, id),
    respell: () => all.respell(tree, scheme, id, text),
    space: () => all.toggleSpace(tree, scheme, id),
    group: () => all.setToken(tree, scheme, { first: id, last: id + 1 + (b % 2), form: text }),
    ungroup: () => (tokens.length ? all.deleteToken(tree, scheme, a % tokens.length) : tree),
    add_empty: () => all.addEmptyNode(tree, a % (count + 1), { ...cells, feats: "", misc: "" }),
    delete_empty: () => (nodes.length ? all.deleteEmptyNode(tree, a % nodes.length) : tree),
  };
  return edits[name]();
}

function run({ tree, scheme, edits }) {
  const work = new all.Work({ tree, pins: {} });
  const state = new all.EditorState({ scheme, may: ["annotate"] }, work);
  const copy = () => structuredClone(work.version);
  const versions = [copy()];
  const depths = [0];
  for (const edit of edits) {
    try {
      state.editWords(edited(state.tree, scheme, edit));
    } catch (error) {
      if (!(error instanceof all.Refusal)) throw error;
    }
    versions.push(copy());
    depths.push(work.past.length);
  }
  const travel = (way) => (depth) => {
    while (work.past.length !== depth) work.travel(way);
    return copy();
  };
  const undone = depths.toReversed().map(travel("undo")).toReversed();
  return { versions, undone, redone: depths.map(travel("redo")) };
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  try {
    console.log(JSON.stringify(request.keys ? all.headKeys(request.keys) : run(request)));
  } catch (error) {
    console.log(JSON.stringify({ error: error.stack }));
  }
}
