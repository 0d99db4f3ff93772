"""The default preset's speed, against UDPipe 1 trained on the same trees."""

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

import parser
from annotator.cli import main as espalier
from benchmarks.public_data import conllu, path_of, trees_of
from benchmarks.timing import fastest
from benchmarks.udpipe import UDPipe
from treebank import Tree, read

HARD = {
    "5,000 characters of prose": lambda text: text[:5000],
    "one letter 5,000 times": lambda _: "ก" * 5000,
}


def parse_text(model: parser.Model, text: str, given: str, k: int) -> str:
    """From a file's text to CoNLL-U, as UDPipe is timed."""
    trees = read(text.encode(), format="text" if given == "raw" else "conllu").trees()
    return conllu([model.parse(tree, input=given, k=k)[0].tree for tree in trees])


def throughput(model: parser.Model, peer: UDPipe, gold: list[Tree]) -> None:
    words = sum(len(tree.words) for tree in gold)
    print("| Input | Words a second | UDPipe's | Ratio | Ten-best time, of one-best |")
    print("| --- | --- | --- | --- | --- |")
    for given in ("tagged", "words", "raw"):
        text = "".join(f"{t.comment('text')}\n" for t in gold) if given == "raw" else conllu(gold)
        ours, ten, theirs = fastest(
            partial(parse_text, model, text, given, 1),
            partial(parse_text, model, text, given, 10),
            partial(peer.parse, text, given),
            runs=3,
        )
        cells = f"{words / ours:,.0f} | {words / theirs:,.0f} | {theirs / ours:.1f}"
        print(f"| {given} | {cells} | {ten / ours:.1f} |", flush=True)


def reparsing(model: parser.Model, gold: list[Tree]) -> None:
    """Words are pinned one after another, and the rest is segmented and parsed again."""
    times = []
    for tree in [tree for tree in gold if 28 <= len(tree.words) <= 32]:
        model.prepare([tree])  # as opening it in the editor does
        for last in range(1, len(tree.words), 3):
            pins = dict.fromkeys(range(1, last + 1), ("tag", "head", "relation"))
            began = time.perf_counter()
            model.reparse(tree, pins)
            times.append(1000 * (time.perf_counter() - began))
    print(f"Re-parsing 28 to 32 words: {np.percentile(times, 95):.1f} ms at the 95th percentile")


def two_cores(model: parser.Model) -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model").write_bytes(model.to_bytes())
        command = ["parse", f"{folder}/model", str(path_of("th_tud-ud-train")), "-o", f"{folder}/o"]
        works = (partial(espalier, [*command, "--jobs", jobs]) for jobs in "12")
        one, two = fastest(*works, runs=2, clock=time.perf_counter)
    print(f"Two cores: {one / two:.2f} times as fast as one")


def main() -> None:
    training, gold = trees_of("th_tud-716"), trees_of("th_tud-ud-dev")
    peer = UDPipe("th_tud-716", training)
    parser.warm_up()
    began = time.process_time()
    model = parser.train(training)
    seconds = time.process_time() - began
    print(
        f"Training: {seconds:.0f} s, and UDPipe {peer.training_seconds:.0f} s "
        f"{'' if peer.trained_now else 'in an earlier run'}: {peer.training_seconds / seconds:.1f}"
    )
    throughput(model, peer, gold)
    reparsing(model, gold)
    prose = "".join(tree.comment("text") for tree in gold)
    for name, make in HARD.items():
        print(f"{name}: {fastest(partial(model.parse, make(prose)), runs=1)[0]:.2f} s")
    two_cores(model)


if __name__ == "__main__":
    main()
