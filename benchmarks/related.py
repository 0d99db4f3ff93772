"""Learning curves with and without related treebanks. Arguments: a language, and sizes in trees.

Each model learns from the first trees of the training set, and is scored on the development set.
"""

import sys

import parser
from benchmarks.accuracy import calibration
from benchmarks.public_data import official_scores, trees_of
from treebank import UD, Tree

ENCODER = "FacebookAI/xlm-roberta-base"
SIZES = (0, 10, 30, 100, 716)
LANGUAGES = {
    "th": ("th_tud", ["vi_vtb-ud-train", "zh_gsdsimp-ud-dev", "en_ewt-ud-dev"]),
    "vi": ("vi_vtb", ["th_tud-716", "zh_gsdsimp-ud-dev", "en_ewt-ud-dev"]),
}


def las(model: parser.Model, gold: list[Tree]) -> str:
    """From tagged words, and from raw text."""
    found = []
    for given in ("tagged", "raw"):
        parsed = [model.parse(tree, input=given)[0].tree for tree in gold]
        found.append(official_scores(gold, parsed)["LAS"])
    return "{:.1f} / {:.1f}".format(*found)


def main(language: str, sizes: list[int]) -> None:
    name, others = LANGUAGES[language]
    training, gold = trees_of(f"{name}-ud-train"), trees_of(f"{name}-ud-dev")[:362]
    related, encoder = list(map(trees_of, others)), parser.Encoder(ENCODER)
    ways = [(None, []), (None, related), (encoder, []), (encoder, related)]
    print("| Trees | Alone | Related | Encoder | Both |")
    for size in sizes:
        cells = []
        for chosen, helpers in ways:
            if size < 10 and not (chosen and helpers):
                cells.append("")
                continue
            options = {"scheme": UD, "language": language, "encoder": chosen, "related": helpers}
            model = parser.train(training[:size], **options)
            model.prepare(gold)
            cells.append(las(model, gold))
        print(f"| {size} | {' | '.join(cells)} |")
        print(f"  both, raw, calibration error: {calibration(model, gold, 'raw')}", flush=True)


if __name__ == "__main__":
    for code in sys.argv[1:2] or LANGUAGES:
        main(code, list(map(int, sys.argv[2:])) or list(SIZES))
