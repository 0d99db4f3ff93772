"""How often the starter grammars fire on real trees, and how many planted errors they catch."""

import subprocess
import sys
import tempfile
from collections import Counter
from importlib.resources import files
from pathlib import Path

from benchmarks.public_data import path_of, trees_of
from benchmarks.suspects import PLANTER
from parser.cdg import Grammar, check, read_grammar
from parser.cdg.grammar import TABLE
from treebank import NAIST, UD, Scheme, Tree, read_trees


def starter(scheme: Scheme) -> Grammar:
    text = (files("parser.cdg") / "starters" / f"{scheme.name}.cdg").read_text(encoding="utf-8")
    return read_grammar(text, scheme=scheme)


def firing(name: str, scheme: Scheme) -> None:
    grammar, trees = starter(scheme), trees_of(name)
    found = [check(grammar, tree, scheme) for tree in trees]
    counts = Counter(each.constraint for violations in found for each in violations)
    broken, words = sum(map(bool, found)), sum(len(tree.words) for tree in trees)
    print(
        f"{name}: {broken} of {len(trees)} trees ({broken / len(trees):.1%}) break a constraint; "
        f"{counts.total()} violations, {100 * counts.total() / words:.1f} per 100 words"
    )
    for text in sorted([TABLE, *(c.name for c in grammar.constraints)], key=lambda t: -counts[t]):
        print(f"  {counts[text]:5} {text}")


def planted(seed: int, folder: Path) -> tuple[list[Tree], list[list[str]]]:
    trees, key = folder / "planted.conllu", folder / "key.tsv"
    command = [sys.executable, PLANTER, path_of("th_tud-ud-dev"), str(seed), trees, key]
    subprocess.run(command, check=True)
    return read_trees(trees), [line.split("\t") for line in key.read_text().splitlines()]


def catching(seeds: range) -> None:
    """An error is caught if a violation that the original tree lacks names its word."""
    grammar = starter(UD)
    before = {tree.sent_id: set(check(grammar, tree, UD)) for tree in trees_of("th_tud-ud-dev")}
    errors: Counter[str] = Counter()
    caught: Counter[str] = Counter()
    for seed in seeds:
        with tempfile.TemporaryDirectory() as folder:
            trees, key = planted(seed, Path(folder))
        by_id = {tree.sent_id: tree for tree in trees}
        for sent_id, word, kind in key:
            new = set(check(grammar, by_id[sent_id], UD)) - before[sent_id]
            errors.update([kind, "all"])
            if any(int(word) in (each.word, each.other) for each in new):
                caught.update([kind, "all"])
    broken = sum(map(bool, before.values()))
    print(f"th_tud-ud-dev: {broken} of {len(before)} trees break a constraint before planting")
    for kind, total in sorted(errors.items()):
        print(f"  {kind}: {caught[kind]} of {total} caught ({caught[kind] / total:.1%})")


if __name__ == "__main__":
    firing("naist-716", NAIST)
    firing("th_tud-ud-train", UD)
    catching(range(1, 4))
