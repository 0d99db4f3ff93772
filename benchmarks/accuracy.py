"""The default preset's accuracy from each kind of input. Arguments choose the training sets."""

import sys
import time

import parser
from benchmarks.public_data import official_scores, trees_of

SCORED_ON = {
    "th_tud-716": "th_tud-ud-dev",
    "th_tud-ud-train": "th_tud-ud-dev",
    "naist-716": "naist-dev",
}


def main(names: list[str]) -> None:
    parser.warm_up()
    print("| Trained on | Tagged UAS / LAS | Words UAS / LAS | Raw words / UAS / LAS | Training |")
    print("| --- | --- | --- | --- | --- |")
    for name in names:
        training, gold = trees_of(name), trees_of(SCORED_ON[name])
        began = time.perf_counter()
        model = parser.train(training)
        seconds = time.perf_counter() - began
        cells = []
        for given in ("tagged", "words", "raw"):
            scores = official_scores(gold, [model.parse(t, input=given)[0].tree for t in gold])
            measures = ["Words"] * (given == "raw") + ["UAS", "LAS"]
            cells.append(" / ".join(f"{scores[measure]:.1f}" for measure in measures))
        print(f"| {name} | {' | '.join(cells)} | {seconds:.0f} s |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or list(SCORED_ON))
