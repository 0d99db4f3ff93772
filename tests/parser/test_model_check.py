"""A model file from anyone is data alone, and cannot send a kernel outside an array."""

import io
import json
import pickle
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import parser
from parser import model_file
from treebank import TreebankError


@pytest.fixture(scope="module")
def arrays(sample, tiny_encoder):
    model = parser.train(sample[:10], language="xx", encoder=tiny_encoder)
    syntax = model._parser.syntax  # all its networks are read alike, so one is enough
    syntax = replace(syntax, networks=syntax.networks[:1], string_networks=())
    model = replace(model, _parser=replace(model._parser, syntax=syntax))
    return dict(np.load(io.BytesIO(model.to_bytes())))


def load(arrays, **changed):
    np.savez(file := io.BytesIO(), **(arrays | changed))
    return parser.Model.from_bytes(file.getvalue())


def test_every_array_is_checked_for_its_shape_and_its_type(arrays):
    assert load(arrays).parse("แมวกินปลา")
    for name, array in arrays.items():
        shorter = [np.delete(array, 0, axis) for axis in range(array.ndim)]
        for wrong in (*shorter, array.astype(np.int8), array[None]) if name != "header" else ():
            with pytest.raises(TreebankError, match="damaged"):
                load(arrays, **{name: wrong})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("parser.words.lexicon.rows", 10**9),
        ("parser.words.lexicon.rows", -1),
        ("parser.words.lexicon.keys", 1),
        ("parser.words.lexicon.counts", -1),
        ("parser.arcs", np.nan),
        ("parser.words.tagger.transitions", 1000),
        ("encoder.deviation", 0),
    ],
)
def test_values_out_of_range_are_refused(arrays, name, value):
    with pytest.raises(TreebankError, match="damaged: its"):
        load(arrays, **{name: np.full_like(arrays[name], value)})


@pytest.mark.parametrize(
    "change", [{"tags": ["a"]}, {"general_tags": "x"}, {"relations": [1]}, {"crossing": []}]
)
def test_an_inventory_must_fit_the_weights(arrays, change):
    header = json.loads(arrays["header"].tobytes())
    header["parser"]["inventory"] |= change
    with pytest.raises(TreebankError, match="damaged"):
        load(arrays, header=np.frombuffer(json.dumps(header).encode(), np.uint8))


def test_a_pickle_is_never_opened(arrays, tmp_path):
    class Payload:
        def __reduce__(self):
            return open, (str(tmp_path / "ran"), "w")

    with pytest.raises(TreebankError):
        load(arrays, **{"parser.calibration": np.array([Payload()])})
    with pytest.raises(TreebankError):
        parser.Model.from_bytes(pickle.dumps(Payload()))
    assert not (tmp_path / "ran").exists()


def test_a_file_cannot_ask_for_any_amount_of_memory(arrays, monkeypatch):
    with (
        zipfile.ZipFile(file := io.BytesIO(), "w") as zipped,
        zipped.open("header.npy", "w") as npy,
    ):
        claim = {"descr": "|u1", "fortran_order": False, "shape": (10**10,)}
        np.lib.format.write_array_header_1_0(npy, claim)
    with pytest.raises(TreebankError) as refusal:
        parser.Model.from_bytes(file.getvalue())
    assert "shorter than its header" in str(refusal.value.__cause__)
    monkeypatch.setattr(model_file, "MOST_BYTES", 1000)
    with pytest.raises(TreebankError, match="unzips to more than"):
        load(arrays)
