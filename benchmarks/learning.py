"""Does the parser learn faster from the sentences that it asks for, or from random ones?

A simulated team annotates th_tud-ud-train, starting from 50 random trees. The parser is trained
again each time the words double, and it ranks the rest by its doubt about their raw text.
"""

import random
import sys
from collections.abc import Iterator
from statistics import mean

import parser
from benchmarks.public_data import official_scores, trees_of
from treebank import Tree

FIRST_TREES = 50
BUDGETS = (2_000, 4_000, 8_000, 16_000)  # words


def words_in(trees: list[Tree]) -> int:
    return sum(len(tree.words) for tree in trees)


def las(model: parser.Model, gold: list[Tree]) -> tuple[float, float]:
    """From raw text, and from right words and tags."""
    raw = [model.parse(tree, input="raw")[0].tree for tree in gold]
    tagged = [model.parse(tree, input="tagged")[0].tree for tree in gold]
    return official_scores(gold, raw)["LAS"], official_scores(gold, tagged)["LAS"]


def annotate(
    model: parser.Model, done: list[Tree], waiting: list[Tree], by_doubt: bool
) -> Iterator[parser.Model]:
    done, waiting = list(done), list(waiting)
    for budget in BUDGETS:
        if by_doubt:
            doubts = {id(tree): model.parse(tree, input="raw")[0].doubt for tree in waiting}
            waiting.sort(key=lambda tree: doubts[id(tree)])
        while words_in(done) + len(waiting[-1].words) <= budget:
            done.append(waiting.pop())
        yield (model := parser.train(done))


def main(seeds: int) -> None:
    gold = trees_of("th_tud-ud-dev")
    curves: dict[bool, list[list[tuple[float, float]]]] = {True: [], False: []}
    for seed in range(seeds):
        trees = trees_of("th_tud-ud-train")
        random.Random(seed).shuffle(trees)
        done, waiting = trees[:FIRST_TREES], trees[FIRST_TREES:]
        first = parser.train(done)
        start = las(first, gold)
        for by_doubt, runs in curves.items():
            runs.append([start, *(las(m, gold) for m in annotate(first, done, waiting, by_doubt))])
            points = "  ".join(f"{raw:.1f}/{tagged:.1f}" for raw, tagged in runs[-1])
            print(f"seed {seed}, {'parser' if by_doubt else 'random'}: {points}", flush=True)
    print("words     raw: parser random   tagged: parser random")
    for step, budget in enumerate((f"{FIRST_TREES} trees", *BUDGETS)):
        cells = [mean(run[step][i] for run in runs) for i in (0, 1) for runs in curves.values()]
        print(f"{budget:<14} {cells[0]:6.1f} {cells[1]:6.1f} {cells[2]:16.1f} {cells[3]:6.1f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 3)
