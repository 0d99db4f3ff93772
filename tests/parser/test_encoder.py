"""The encoder alone: its arithmetic, its files, and its subwords' places in the text."""

import json
import math
import shutil

import ml_dtypes
import numpy as np
import pytest
from safetensors.numpy import save_file

from parser import Encoder, EncoderError
from parser.core.progress import Progress
from parser.encoder import cache, pretrained
from parser.encoder.subwords import align
from parser.encoder.transformer import Transformer
from tests.parser.tiny_encoder import (
    HEADS,
    POSITIONS,
    VOCABULARY,
    WIDTH,
    random_weights,
    write_encoder,
)

TEXT = "ชาวนาอยู่ในนา 2 days"
QUIET = Progress(lambda *_: None)


def by_the_paper(weights, ids, first_position=0):
    """BERT, one token and one head at a time, in 64 bits: the mean of layers 2 to 4 of its six."""

    def affine(name, x):
        return weights[f"{name}.weight"].astype(float) @ x + weights[f"{name}.bias"]

    def norm(name, x):
        return (x - x.mean()) / x.std() * weights[f"{name}.weight"] + weights[f"{name}.bias"]

    def embedded(kind, row):
        return weights[f"embeddings.{kind}_embeddings.weight"][row].astype(float)

    sums = (
        embedded("word", id_) + embedded("position", place) + embedded("token_type", 0)
        for place, id_ in enumerate([2, *ids, 3], first_position)
    )
    states = [[norm("embeddings.LayerNorm", x) for x in sums]]
    for layer in (f"encoder.layer.{number}" for number in range(4)):
        query, key, value = (
            np.array([affine(f"{layer}.attention.self.{part}", x) for x in states[-1]])
            for part in ("query", "key", "value")
        )
        states.append([])
        for x, asked in zip(states[-2], query, strict=True):
            mixed = []
            for units in np.split(np.arange(WIDTH), HEADS):
                shares = np.exp(key[:, units] @ asked[units] / math.sqrt(len(units)))
                mixed.extend(shares @ value[:, units] / shares.sum())
            x = x + affine(f"{layer}.attention.output.dense", mixed)
            x = norm(f"{layer}.attention.output.LayerNorm", x)
            wide = affine(f"{layer}.intermediate.dense", x)
            x = x + affine(
                f"{layer}.output.dense", [v * (1 + math.erf(v / 2**0.5)) / 2 for v in wide]
            )
            states[-1].append(norm(f"{layer}.output.LayerNorm", x))
    return np.mean(states[2:], axis=0)[1:-1]


def assert_alike(vectors, expected):
    assert vectors.subwords == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(("kind", "first_position"), [("bert", 0), ("camembert", 2)])
def test_vectors_are_those_of_the_paper_alone_and_in_a_batch(tmp_path, kind, first_position):
    encoder = Encoder(write_encoder(tmp_path, model_type=kind, pad_token_id=1))
    for vectors in (*encoder.encode([TEXT]), *encoder.encode(["a", TEXT, "b c"])):
        assert_alike(vectors, by_the_paper(random_weights(), vectors.ids, first_position))
    ids, _, first, _ = encoder.encode([TEXT])[0]
    assert [VOCABULARY[id_] for id_ in ids[first[[0, 2, 3, 9, 14]]]] == [
        *("ชาว", "ชาว", "##นา", "##ในนา", "2")
    ]


def test_old_names_shards_and_16_bits_are_read(tmp_path):
    weights = {name: each.astype(ml_dtypes.bfloat16) for name, each in random_weights().items()}
    old = {
        "bert." + name.replace("Norm.weight", "Norm.gamma").replace("Norm.bias", "Norm.beta"): each
        for name, each in weights.items()
    }
    (write_encoder(tmp_path) / "model.safetensors").unlink()
    shards = {name: f"{number % 2}.safetensors" for number, name in enumerate(old)}
    (tmp_path / "model.safetensors.index.json").write_text(json.dumps({"weight_map": shards}))
    for shard in set(shards.values()):
        save_file({name: old[name] for name in old if shards[name] == shard}, tmp_path / shard)
    (vectors,) = Encoder(tmp_path).encode([TEXT])
    exact = {name: each.astype(np.float32) for name, each in weights.items()}
    assert_alike(vectors, by_the_paper(exact, vectors.ids))


def test_a_long_text_goes_through_windows_that_give_each_subword_context(tiny_encoder):
    room = POSITIONS - 2
    text = " ".join(np.random.default_rng(0).choice(list("abcdefgh"), 3 * room))
    short, long = Encoder(tiny_encoder).encode(["a", text])
    assert (len(short.subwords), len(long.subwords)) == (1, 3 * room)
    found = np.zeros(3 * room, bool)
    for start in range(0, 2 * room + 1, 5):
        window = by_the_paper(random_weights(), long.ids[start : start + room])
        same = np.abs(window - long.subwords[start : start + room]).max(axis=1) < 0.005
        assert start == 0 or not same[:5].any()
        assert start == 2 * room or not same[-5:].any()
        found[start : start + room] |= same
    assert found.all()


@pytest.mark.parametrize(
    ("text", "subwords", "firsts"),
    [
        ("ab cd", ["a", "b", " cd"], "01122"),
        ("Café ﬁn", ["cafe", " f", "in"], "0000012"),
        ("e\u0301a", ["é", "a"], "001"),
        ("น้ำมา", ["น้ํา", "มา"], "00011"),
        ("a 😀😀 b", ["a", None, " b"], "001112"),
        ("\u200da\u200db", ["a", "b"], "0001"),
        ("你a", ["", "", "你", "a"], "23"),
        ("\0", [None], "0"),
    ],
)
def test_subwords_are_found_in_the_text_however_it_was_normalised(text, subwords, firsts):
    assert "".join(map(str, align(text, subwords)[:, 0])) == firsts


def test_a_users_text_is_never_a_special_token(tiny_encoder):
    (vectors,) = Encoder(tiny_encoder).encode(["[SEP]"])
    assert [VOCABULARY[id_] for id_ in vectors.ids] == ["[", "S", "##E", "##P", "]"]


def test_only_new_sentences_are_encoded_for_training(tiny_encoder, tmp_path, monkeypatch):
    encoded, vectors = [], Transformer.vectors

    def counting(self, sentences, *marks):
        encoded.extend(map(len, sentences))
        return vectors(self, sentences, *marks)

    def train(folder, *texts):
        encoded.clear()
        encoder = Encoder(folder, cache=cache.FolderCache(tmp_path / "cache"))
        return encoder.encode_for_training(texts, QUIET)

    monkeypatch.setattr(Transformer, "vectors", counting)
    first = train(tiny_encoder, "a", "bb", "a")
    assert encoded == [1, 2]
    again = train(shutil.copytree(tiny_encoder, tmp_path / "copy"), "ccc", "bb")
    assert encoded == [3]
    assert np.array_equal(again[1].subwords, first[1].subwords)
    train(write_encoder(tmp_path / "other", random_weights(1)), "bb")
    assert encoded == [2]
    for path in (tmp_path / "cache").iterdir():
        path.write_bytes(b"cut")
    train(tiny_encoder, "bb")
    assert encoded == [2]
    monkeypatch.setattr(cache, "MOST_BYTES", 2 * 2 * WIDTH)
    train(tiny_encoder, "bb")
    assert (encoded, len(list((tmp_path / "cache").iterdir()))) == ([], 1)


@pytest.mark.parametrize(
    ("config", "cause"),
    [
        ({"model_type": "gpt2"}, 'its model_type is "gpt2", and not one of bert'),
        ({"auto_map": {"AutoModel": "theirs.Model"}}, "needs code of its own"),
        ({"position_embedding_type": "rotary"}, 'only "absolute" is supported'),
        ({"num_hidden_layers": 12}, "its files lack 'encoder.layer.6"),
        ({"num_attention_heads": 3}, "do not fit together"),
    ],
)
def test_a_model_of_another_kind_is_refused(tmp_path, config, cause):
    with pytest.raises(EncoderError, match=cause):
        Encoder(write_encoder(tmp_path, **config)).encode([TEXT])


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("config.json", None, "it has no config.json"),
        ("config.json", b"{", "its config.json is not JSON"),
        ("vocab.txt", None, "it has no tokenizer.json"),
        ("tokenizer.json", b"{}", "damaged"),
        ("model.safetensors", None, "since a pickle can run code"),
        ("model.safetensors", b"version https://git-lfs", "damaged"),
    ],
)
def test_a_missing_or_damaged_file_is_named(tmp_path, file, content, cause):
    (write_encoder(tmp_path) / "pytorch_model.bin").touch()
    (tmp_path / file).write_bytes(content) if content else (tmp_path / file).unlink()
    with pytest.raises(EncoderError, match=cause) as refusal:
        Encoder(tmp_path)
    assert str(refusal.value).startswith(f"the encoder {tmp_path} cannot be used: ")


def test_a_missing_folder_or_package_is_named(tmp_path, monkeypatch):
    with pytest.raises(EncoderError, match="no such folder"):
        Encoder(tmp_path / "absent")
    monkeypatch.setattr(pretrained, "PACKAGES", ["absent_package"])
    with pytest.raises(EncoderError, match=r"not installed \(absent_package\).*pip install"):
        Encoder(tmp_path)


def test_encoders_of_the_same_files_load_them_once(tmp_path, monkeypatch):
    loads, load = [], Transformer.__init__
    monkeypatch.setattr(Transformer, "__init__", lambda *given: loads.append(load(*given)))
    folder = write_encoder(tmp_path / "encoder")
    for encoder in (Encoder(folder), Encoder(folder)):
        encoder.encode(["a"])
    assert len(loads) == 1


def test_a_folder_stands_in_for_a_download(tiny_encoder, tmp_path, monkeypatch):
    shutil.copytree(tiny_encoder, tmp_path / "ours" / "tiny")
    monkeypatch.setenv("ESPALIER_ENCODERS", str(tmp_path))
    name, _, fingerprint = Encoder("ours/tiny", download=False).identity
    assert (name, fingerprint) == ("ours/tiny", Encoder(tiny_encoder).identity.fingerprint)


@pytest.mark.slow
def test_a_real_encoder_agrees_with_the_transformers_library():
    """The numbers are that library's, for the mean of layers 4 to 8."""
    encoder = Encoder("sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2")
    (vectors,) = encoder.encode(["ชาวนาปลูกข้าว ในการทำนา 2 วัน"])
    assert vectors.ids.tolist() == [6, 27858, 8403, 69858, 40699, 6976, 77141, 8403, 116, 24098]
    assert vectors.first[[0, 3, 5, 9, 14, 19]].tolist() == [1, 2, 3, 4, 5, 6]
    expected = np.array([[0.1734, 0.0983, 0.4343, 0.7650], [-0.2488, 0.1568, -0.5239, 2.3196]])
    assert vectors.subwords[[0, -1], :4] == pytest.approx(expected, abs=0.003)
