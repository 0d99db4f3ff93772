"""How many planted errors `suspects` finds. The tool that plants them lies beside the data."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import parser
from benchmarks.public_data import FOLDER, path_of
from treebank import read_trees

PLANTER = FOLDER.parent / "tools" / "plant_errors.py"


def measure(seed: str, folder: Path) -> str:
    planted, key = folder / "planted.conllu", folder / "key.tsv"
    command = [sys.executable, PLANTER, path_of("th_tud-ud-train"), seed, planted, key]
    subprocess.run(command, check=True)
    errors = {tuple(line.split("\t")[:2]) for line in key.read_text().splitlines()}
    trees, began = read_trees(planted), time.process_time()
    found = [
        (trees[s.sentence].sent_id, str(s.word)) in errors for s in parser.find_suspects(trees)
    ]
    share = 100 * sum(found[: len(found) // 10]) / len(errors)
    return f"| {seed} | {sum(found[:100])} | {share:.1f}% | {time.process_time() - began:.0f} s |"


def main(seeds: list[str]) -> None:
    print("| Seed | Planted, of the top 100 | Of those planted, in the top tenth | Time |")
    print("| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds:
            print(measure(seed, Path(folder)), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or ["1", "2", "3"])
