"""The thesis's tables 2 to 6, rebuilt on its own treebank, beside its figures."""

import time
from collections import defaultdict
from dataclasses import replace
from statistics import mean

import parser
from benchmarks.public_data import trees_of
from parser.core.sentence import Sentence
from parser.scorers.thesis.preset import Check, Settings, ThesisParser
from treebank import Tree, evaluate
from treebank.dictionary import build_dictionary
from treebank.evaluation import oracle

FULL = Settings()
NO_DIG = FULL._replace(string=Check(0.0, None), lattice=Check(0.0, None))
NO_LM = {"language_model": 0.0, "beam": 0.0}
# name: (settings, whether the trigram model fixes words and tags first)
METHODS = {
    "Pipeline": (NO_DIG, True),
    "Pipeline, DIG": (FULL, True),
    "Lattice": (NO_DIG._replace(**NO_LM), False),
    "Lattice, DIG": (FULL._replace(**NO_LM), False),
    "Lattice, LM": (NO_DIG, False),
    "Lattice, DIG, LM": (FULL, False),
}
PARSES, TOKENS = ("DP", "CR", "RA"), ("TR", "TP", "TF")
TABLE_2 = {"Maxent": (NO_DIG, "86.03 / 21 / 90"), "Maxent, DIG": (FULL, "88.66 / 27 / 92")}
TABLE_3 = [
    *("68.01 / 4 / 75", "68.39 / 5 / 77", "66.42 / 4 / 76"),
    *("68.39 / 4 / 79", "73.43 / 5 / 79", "74.32 / 6 / 81"),
]
# The thesis swaps the denominators of TR and TP, so its two columns are swapped back here.
TABLE_4 = [
    *("87.34 / 88.64 / 87.99", None, "88.08 / 87.12 / 87.59"),
    *("88.88 / 88.11 / 88.49", "93.27 / 92.86 / 93.06", "93.49 / 93.15 / 93.32"),
]
TABLE_5 = [
    *("7.39 / 15 / 170", "15.17 / 519 / 2,522", "23.55 / 7,418 / 9,138"),
    *("30.89 / 488,911 / 30,650", "39.58 / 6,063,285 / 93,340", "47.25 / 54,095,126 / 328,757"),
]
TABLE_6 = [
    *("72.44 / 7 / 89", "73.03 / 9 / 90", "74.43 / 12 / 84"),
    *("78.02 / 13 / 93", "76.03 / 11 / 84", "76.42 / 11 / 84"),
]


def thesis_parser(model: parser.Model) -> ThesisParser:
    assert isinstance(model._parser, ThesisParser)
    return model._parser


def with_settings(model: parser.Model, settings: Settings) -> parser.Model:
    return replace(model, _parser=replace(thesis_parser(model), settings=settings))


def cell(scores: dict[str, float], measures: tuple[str, ...]) -> str:
    return " / ".join(f"{scores[measure]:.1f}" for measure in measures)


def table(title: str, header: list[str], rows: list[list[str]]) -> None:
    print(f"### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def ten_best(model: parser.Model, gold: list[Tree]) -> list[tuple[dict[str, float], ...]]:
    """For each method, the scores of its first candidates and of its oracle."""
    results = []
    for settings, pipeline in METHODS.values():
        variant = with_settings(model, settings)
        parses = [[c.tree for c in variant.parse(t, k=10, pipeline=pipeline)] for t in gold]
        first = [trees[0] for trees in parses]
        results.append((evaluate(gold, first), evaluate(gold, oracle(gold, parses))))
    return results


def speeds(model: parser.Model, gold: list[Tree]) -> list[str]:
    """Mean nodes, paths and milliseconds, for sentences of 1-5 words, 6-10 and so on."""
    trained, rows = thesis_parser(model), defaultdict(list)
    for tree in gold:
        sentence = Sentence.from_text(tree, model.scheme)
        start, end = trained.vocabulary.look_up(sentence, trained.inventory).lattice
        paths = [1] + [0] * len(sentence.pieces)
        for a, b in zip(start, end, strict=True):
            paths[b] += paths[a]
        began = time.process_time()
        model.parse(tree, k=10)
        spent = 1000 * (time.process_time() - began)
        rows[(len(tree.words) - 1) // 5].append((len(start), paths[-1], spent))
    means = (map(mean, zip(*rows[size], strict=True)) for size in range(len(TABLE_5)))
    return ["{:.1f} / {:,.0f} / {:.0f}".format(*row) for row in means]


def main() -> None:
    training, gold = trees_of("naist-716"), trees_of("naist-dev")
    real = parser.train(training, preset="thesis")
    # The thesis's assumption: the dictionary has each word of the test sentences, with its tag.
    entries = ((word.form, [real.scheme.tag(word)]) for tree in gold for word in tree.words)
    assumed = parser.train(training, preset="thesis", dictionary=build_dictionary(entries))

    rows = []
    for name, (settings, published) in TABLE_2.items():
        variant = with_settings(real, settings)
        scores = evaluate(gold, [variant.parse(tree, input="tagged")[0].tree for tree in gold])
        rows.append([name, cell(scores, PARSES), published, cell(scores, ("LAS",))])
    table("Table 2: gold words and tags, DP / CR / RA", ["Method", "Here", "Thesis", "LAS"], rows)

    columns = ["No unknown word", "Thesis", "Training words only"]
    results = list(zip(METHODS, ten_best(assumed, gold), ten_best(real, gold), strict=True))

    def compare(title: str, which: int, measures: tuple[str, ...], figures: list) -> None:
        rows = [
            [name, cell(closed[which], measures), published, cell(unaided[which], measures)]
            for (name, closed, unaided), published in zip(results, figures, strict=True)
            if published
        ]
        table(f"{title}, {' / '.join(measures)}", ["Method", *columns], rows)

    compare("Table 3: raw text", 0, PARSES, TABLE_3)
    compare("Table 4: words and tags", 0, TOKENS, TABLE_4)
    sizes = [f"{5 * size + 1}-{5 * size + 5}" for size in range(len(TABLE_5))]
    timed = zip(sizes, speeds(assumed, gold), TABLE_5, speeds(real, gold), strict=True)
    table("Table 5: nodes / paths / milliseconds", ["Words", *columns], [list(r) for r in timed])
    compare("Table 6: the oracle of ten", 1, PARSES, TABLE_6)


if __name__ == "__main__":
    main()
