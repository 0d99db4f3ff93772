"""What a starter grammar does to the parser's accuracy and speed, and its accuracy alone.

A folder as the argument keeps the trained models for the next run.
"""

import sys
import tempfile
import time
from pathlib import Path

import parser
from benchmarks.constraints import starter
from benchmarks.public_data import official_scores, trees_of
from parser.cdg import GrammarParser, check, pruned
from treebank import NAIST, UD, Scheme, Tree, TreebankError

SETS = (("naist-716", "naist-dev", NAIST), ("th_tud-716", "th_tud-ud-dev", UD))


def trained(name: str, size: int, folder: Path) -> parser.Model:
    path = folder / f"{name}-{size}.model"
    if not path.exists():
        path.write_bytes(parser.train(trees_of(name)[:size]).to_bytes())
    return parser.Model.from_bytes(path.read_bytes())


def measured(model: parser.Model, gold: list[Tree], given: str, scheme: Scheme) -> str:
    model.parse(gold[0], input=given)
    began = time.process_time()
    parsed = [model.parse(tree, input=given)[0].tree for tree in gold]
    each = 1000 * (time.process_time() - began) / len(gold)
    found, grammar = official_scores(gold, parsed), starter(scheme)
    broken = sum(bool(check(grammar, tree, scheme)) for tree in parsed)
    return f"{found['UAS']:.1f} / {found['LAS']:.1f} | {broken} | {each:.0f} ms"


def alone() -> None:
    """The words of a sentence with no reading all count as wrong."""
    model, gold = GrammarParser(starter(NAIST), NAIST, "th").model, trees_of("naist-dev")
    rows, failed, began = [], 0, time.process_time()
    for tree in gold:
        try:
            words = model.parse(tree, input="tagged")[0].tree.words
            arcs = [(word.head, word.relation) for word in words]
        except TreebankError:
            arcs, failed = [(None, "")] * len(tree.words), failed + 1
        for place, (word, (head, relation)) in enumerate(zip(tree.words, arcs, strict=True)):
            right = head == word.head
            both = right and relation == word.relation
            rows.append((len(tree.words), right, both, word.head == place))
    each = 1000 * (time.process_time() - began) / len(gold)
    print(f"The NAiST grammar alone: {each:.0f} ms each, {failed} of {len(gold)} without a reading")
    for name, some in (("all", rows), ("up to 10 words", [row for row in rows if row[0] <= 10])):
        _, uas, las, chain = (100 * sum(column) / len(some) for column in zip(*some, strict=True))
        print(f"  {name}: {uas:.1f} / {las:.1f}; each word under the one before: {chain:.1f} UAS")


def main(folder: Path) -> None:
    parser.warm_up()
    print("| Trained on | Input | Plain | Broken | Time | Pruned | Broken | Time |")
    for name, scored_on, scheme in SETS:
        gold = trees_of(scored_on)
        for size in (50, 716):
            plain = trained(name, size, folder)
            for given in ("tagged", "raw"):
                models = (plain, pruned(plain, starter(scheme)))
                cells = " | ".join(measured(model, gold, given, scheme) for model in models)
                print(f"| {size} of {name} | {given} | {cells} |", flush=True)
    alone()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if sys.argv[1:] else scratch))
