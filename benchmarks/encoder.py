"""What an encoder gains and costs, beside the default. Arguments: a treebank, and encoders.

Training and parsing are timed as whole commands, with no vector in the cache. The kernels are
compiled and the encoder is downloaded beforehand. "none" is the default, with no encoder.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import platformdirs
from huggingface_hub.constants import HF_HOME

import parser
from benchmarks.accuracy import calibration, scores
from benchmarks.public_data import official_scores, path_of, trees_of
from benchmarks.speed import reparsing
from treebank import read_trees
from treebank.evaluation import oracle

ENCODERS = [
    "none",
    "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2",
    "FacebookAI/xlm-roberta-base",
]
MANAGE = Path(__file__).parents[1] / "manage.py"
SCORED_ON = "th_tud-ud-dev"


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: int

    def __str__(self) -> str:
        return f"{self.seconds:.0f} s ({self.cpu_seconds:.0f} s of CPU), {self.megabytes} MB"


def command(folder: Path, *arguments: object) -> Cost:
    kernels = platformdirs.user_cache_path("espalier") / "kernels"
    caches = {"NUMBA_CACHE_DIR": str(kernels), "HF_HOME": HF_HOME, "XDG_CACHE_HOME": str(folder)}
    began = time.perf_counter()
    # A child's peak counts its parent's memory at the fork, so a small process starts it.
    launcher = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL);"
        "used = resource.getrusage(resource.RUSAGE_CHILDREN);"
        "print(used.ru_utime + used.ru_stime, used.ru_maxrss >> 10)"
    )
    line = [sys.executable, "-c", launcher, sys.executable, *map(str, (MANAGE, *arguments))]
    cpu, peak = subprocess.check_output(line, env=caches | dict(os.environ)).split()
    return Cost(time.perf_counter() - began, float(cpu), int(peak))


def report(treebank: str, encoder: str, folder: Path) -> None:
    gold, file, out = trees_of(SCORED_ON), folder / "model", folder / "parsed"
    options = [] if encoder == "none" else ["--encoder", encoder]
    if options:
        parser.Encoder(encoder).encode(["a"])
    print(f"{treebank}, {encoder}")
    print(f"  training: {command(folder, 'train', path_of(treebank), '-o', file, *options)}")
    print(f"  model: {file.stat().st_size >> 20} MB", flush=True)
    for given in ("tagged", "words", "raw"):
        arguments = file, path_of(SCORED_ON), "--input", given, "--jobs", 1, "-o", out
        cost, found = command(folder, "parse", *arguments), official_scores(gold, read_trees(out))
        measures = ["Words"] * (given == "raw") + ["UAS", "LAS"]
        print(f"  {given}: {' / '.join(f'{found[m]:.2f}' for m in measures)} in {cost}", flush=True)

    model, times = parser.Model.from_bytes(file.read_bytes()), []
    model.parse("a b")
    for tree in gold:
        began = time.perf_counter()
        model.parse(tree)
        times.append(1000 * (time.perf_counter() - began))
    print(f"  a sentence's first parse: median {np.median(times):.0f} ms\n  ", end="")
    reparsing(model, gold)
    print(f"  raw, pipeline: {scores(model, gold, 'raw', pipeline=True)}")
    lists = [[each.tree for each in model.parse(tree, k=10)] for tree in gold]
    print(f"  raw, best of ten: {official_scores(gold, oracle(gold, lists))['UAS']:.1f} UAS")
    for given in ("tagged", "raw"):
        print(f"  {given}, calibration error: {calibration(model, gold, given)}", flush=True)


def main(treebank: str = "th_tud-716", *encoders: str) -> None:
    parser.warm_up()
    for encoder in encoders or ENCODERS:
        with TemporaryDirectory() as folder:
            report(treebank, encoder, Path(folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
