"""`train` and `parse` with an encoder, from a folder and from a stand-in for the hub."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from annotator.cli import main
from tests.cli.test_tools import ROOT, SAMPLE
from tests.parser.tiny_encoder import hub, random_weights, write_encoder
from treebank import is_complete, read, read_trees, write

RAW = SAMPLE.with_name("raw.txt")


def test_raw_text_is_enough_with_a_related_treebank(tiny_encoder, tmp_path, capsys):
    def run(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status
        return capsys.readouterr()

    folder, model = shutil.copytree(tiny_encoder, tmp_path / "encoder"), tmp_path / "model"
    assert "not a treebank" in run("train", RAW, "-o", model, "--related", SAMPLE, status=1).err
    options = ["-o", model, "--encoder", folder, "--related"]
    assert f"{RAW}: this is not a treebank" in run("train", SAMPLE, *options, RAW, status=1).err
    assert not model.exists()
    (empty := tmp_path / "empty").touch()
    assert "with --language" in run("train", empty, *options, SAMPLE, status=1).err
    run("train", empty, "--language", "th", *options, SAMPLE)
    without_text = run("parse", model, RAW).out
    run("train", RAW, *options, SAMPLE)
    parsed = run("parse", model, RAW).out
    trees = list(read(parsed.encode()).trees())
    assert (len(trees), parsed) == (20, without_text)
    assert all(map(is_complete, trees))

    moved = folder.rename(tmp_path / "moved")
    out, err = run("parse", model, RAW, status=1)
    assert not out
    assert f"{model}: the encoder {folder} cannot be used: there is no such folder" in err
    assert run("parse", model, RAW, "--encoder", moved).out == parsed
    other = write_encoder(tmp_path / "other", random_weights(1))
    assert "is not the one" in run("parse", model, RAW, "--encoder", other, status=1).err


@pytest.mark.slow
def test_a_download_shows_progress_and_happens_once(tmp_path):
    padded = random_weights() | {"unused": np.zeros(10_000_000, np.float32)}
    folder = write_encoder(tmp_path / "published", padded)
    for unwanted in ("pytorch_model.bin", "modeling.py"):
        (folder / unwanted).write_text("never fetched")

    def run(cache, *arguments):
        env = os.environ | {"HF_ENDPOINT": address, "HF_HUB_CACHE": str(tmp_path / cache)}
        command = [sys.executable, ROOT / "manage.py", *arguments]
        return subprocess.run(command, env=env, capture_output=True, encoding="utf-8")

    trees, model = tmp_path / "trees", tmp_path / "model"
    trees.write_text("".join(write(read_trees(SAMPLE)[:10], "conllu")), encoding="utf-8")
    train = ["train", trees, "-o", model]
    with hub("ours/tiny", folder) as (address, downloads):
        assert run("first", *train).returncode == 0
        assert not downloads
        assert (
            "the hub has no such model" in run("first", *train, "--encoder", "ours/absent").stderr
        )
        assert (
            "Downloading ours/tiny: 40 of 40 MB"
            in run("first", *train, "--encoder=ours/tiny").stderr
        )
        assert downloads == [
            "config.json",
            "vocab.txt",
            "tokenizer_config.json",
            "model.safetensors",
        ]
        parsed = run("first", "parse", model, RAW).stdout
        assert (parsed.count("# text"), len(downloads)) == (20, 4)
        assert run("second", "parse", model, RAW).stdout == parsed
        assert len(downloads) == 8
    assert run("second", "parse", model, RAW).stdout == parsed
    offline = run("third", "parse", model, RAW)
    assert offline.returncode == 1
    assert "could not be downloaded" in offline.stderr
    assert "Traceback" not in offline.stderr
