import io
import json
import zipfile

import numpy as np
import pytest

import parser
from parser.core.spelling import word_keys
from parser.search.dig import extract_dig_arcs
from treebank import NAIST, UD, Tree, TreebankError, Word, evaluate, is_complete, read


def test_the_scheme_and_language_are_inferred(model):
    assert (model.scheme.name, model.language, model.preset) == ("naist", "th", "default")


@pytest.mark.parametrize(("kind", "least"), [("tagged", 80), ("words", 65), ("raw", 55)])
def test_unseen_sentences_are_mostly_right(model, unseen, kind, least):
    parsed = [model.parse(tree, input=kind)[0].tree for tree in unseen]
    assert all(map(is_complete, parsed))
    assert [tree.sent_id for tree in parsed] == [tree.sent_id for tree in unseen]
    assert evaluate(unseen, parsed)["UAS"] > least


def test_what_the_input_does_not_keep_cannot_help(model, unseen):
    for tree in unseen:
        bare = tree.with_words(Word(word.form, misc=word.misc) for word in tree.words)
        assert model.parse(tree, input="words") == model.parse(bare, input="words")
        headless = tree.with_words(word._replace(head=None, relation="_") for word in tree.words)
        assert model.parse(tree, input="tagged") == model.parse(headless, input="tagged")


def test_candidates_are_distinct_trees_of_the_text_best_first(model):
    text = "ชาวนาปลูกข้าวในนา และเลี้ยงควาย 2 ตัว"
    candidates = model.parse(text, k=10)
    assert len({candidate.tree for candidate in candidates}) == 10
    scores = [candidate.score for candidate in candidates]
    assert scores == sorted(scores, reverse=True)
    assert candidates[0] == model.parse(text)[0]
    for candidate in candidates:
        assert is_complete(candidate.tree)
        assert NAIST.text(candidate.tree) == candidate.tree.comment("text") == text
        assert [w.form for w in candidate.tree.words if w.xpos == "blk"] == ["_"] * 3
        assert len(candidate.confidence) == len(candidate.tree.words)


def test_where_spaces_are_words_those_at_the_ends_are_kept(model):
    (raw,) = read(" ฉันกินข้าว  \n".encode(), scheme=NAIST).trees()
    tree = model.parse(raw)[0].tree
    assert NAIST.text(tree) == NAIST.text(model.parse(tree)[0].tree) == " ฉันกินข้าว  "
    assert "# text = ฉันกินข้าว" in tree.comments


def test_confidences_tell_right_heads_from_wrong(model, unseen):
    stated = {True: [], False: []}
    for tree in unseen:
        best = model.parse(tree, input="words")[0]
        for gold, word, confidence in zip(
            tree.words, best.tree.words, best.confidence, strict=True
        ):
            stated[gold.head == word.head].append(confidence.head)
    assert np.mean(stated[True]) > np.mean(stated[False]) + 0.1


def test_an_empty_sentence_is_refused(model):
    with pytest.raises(TreebankError, match="empty"):
        model.parse(" \t")


def test_a_saved_model_parses_alike(model, unseen):
    loaded = parser.Model.from_bytes(model.to_bytes())
    assert loaded.scheme == model.scheme
    assert [loaded.parse(t, k=3) for t in unseen] == [model.parse(t, k=3) for t in unseen]


def test_training_is_deterministic_and_reports_progress(sample):
    fractions = []
    first = parser.train(sample[:10], progress=lambda fraction, _: fractions.append(fraction))
    assert first.to_bytes() == parser.train(sample[:10]).to_bytes()
    assert fractions == sorted(fractions)
    assert fractions[0] == 0 < 0.9 < fractions[-1] <= 1


def test_too_few_trees_are_refused(sample):
    with pytest.raises(TreebankError, match="at least 10 complete trees, and found 9 among 10"):
        parser.train([*sample[:9], Tree((Word("x"),))])


@pytest.mark.parametrize("damage", [lambda _: b"", lambda _: b"1\tword", lambda data: data[:-999]])
def test_a_damaged_model_is_refused(model, damage):
    with pytest.raises(TreebankError, match="not an Espalier model"):
        parser.Model.from_bytes(damage(model.to_bytes()))


def test_a_later_model_format_is_named():
    header = json.dumps({"format": "espalier-model", "version": 99}).encode()
    np.savez(file := io.BytesIO(), header=np.frombuffer(header, np.uint8))
    assert zipfile.is_zipfile(file)
    with pytest.raises(TreebankError, match="version 99"):
        parser.Model.from_bytes(file.getvalue())


def test_a_dictionary_segments_without_a_model():
    segment = parser.Segmenter("th", UD, {"ฉัน": ("PRON", "VERB"), "ข้าวสวยงาม": ("NOUN",)})
    words = segment("ฉันกินข้าวสวยงาม 25 จาน").words
    assert [(word.form, word.upos, word.space_after) for word in words] == [
        ("ฉัน", "_", False),
        ("กิน", "_", False),
        ("ข้าวสวยงาม", "NOUN", True),
        ("25", "_", True),
        ("จาน", "_", True),
    ]


def test_dig_arcs_back_off_to_frequent_rules():
    def runs(adverb):
        return Tree(
            (
                Word("I", upos="PRON", head=2, relation="nsubj"),
                Word("run", upos="VERB", head=0, relation="root"),
                Word(adverb, upos="ADV", head=2, relation="advmod"),
            )
        )

    def allowed(times, adverb):
        dig = extract_dig_arcs([runs("fast")] * times, UD, ["PRON", "VERB", "ADV"])
        arcs = np.array([(d, h) for d in range(3) for h in range(4) if d != h])
        allows = dig.allows(word_keys(["I", "run", adverb]), np.arange(3), *arcs.T)
        return {(d, h) for d, h in arcs[allows].tolist() if h < 3}

    assert allowed(1, "fast") == allowed(4, "far") == {(0, 1), (2, 1)}
    assert allowed(3, "far") == {(0, 1)}
