"""Models that learn from an encoder, and from related treebanks."""

import shutil
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import parser
from parser import EncoderError, cdg, chart, related
from parser.core.inventory import Inventory
from parser.encoder.transformer import Transformer
from tests.parser.tiny_encoder import random_weights, write_encoder
from treebank import NAIST, UD, MultiwordToken, Tree, TreebankError, Word, evaluate, is_complete

TEXT = "ชาวนาปลูกข้าวในนา และเลี้ยงควาย 2 ตัว"


def ud_tree(text):
    rows = [cell.split("/") for cell in text.split()]
    return Tree(tuple(Word(f, upos=tag, head=int(head), relation=r) for f, tag, head, r in rows))


ENGLISH = [
    ud_tree("my/PRON/2/nmod:poss cat/NOUN/3/nsubj eats/VERB/0/root fish/NOUN/3/obj"),
    ud_tree("dogs/NOUN/2/nsubj run/VERB/0/root fast/ODD/2/odd"),
] * 40


@pytest.fixture(scope="module")
def encoded(sample, tiny_encoder):
    return parser.train([t for i, t in enumerate(sample) if i % 5][:20], encoder=tiny_encoder)


@pytest.fixture
def encodings(monkeypatch):
    """The size of each batch that is encoded."""
    batches, vectors = [], Transformer.vectors

    def counting(self, sentences, *marks):
        batches.append(len(sentences))
        return vectors(self, sentences, *marks)

    monkeypatch.setattr(Transformer, "vectors", counting)
    return batches


def test_it_gives_k_best_and_keeps_pins(encoded, unseen):
    candidates = encoded.parse(TEXT, k=5)
    assert len({each.tree for each in candidates}) == 5
    assert all(NAIST.text(each.tree) == TEXT and is_complete(each.tree) for each in candidates)
    parsed = [encoded.parse(tree, input="tagged")[0].tree for tree in unseen]
    assert evaluate(unseen, parsed)["UAS"] > 70
    gold = unseen[0]
    (best,) = encoded.reparse(gold, {1: ["tag", "head", "relation"]})
    assert (best.tree.words[0].xpos, best.confidence[0]) == (gold.words[0].xpos, (1, 1, 1, 1))


def test_the_vectors_reach_words_tags_heads_and_relations(encoded, unseen, monkeypatch):
    def opinions():
        model = parser.Model.from_bytes(encoded.to_bytes())
        (first, *_), nodes = model.choices(unseen[0]), model.lattice(unseen[0])
        return [(node.start, node.end, round(node.probability, 4)) for node in nodes], *first

    before, vectors = opinions(), Transformer.vectors
    assert opinions() == before
    monkeypatch.setattr(Transformer, "vectors", lambda *given: [-each for each in vectors(*given)])
    assert all(new != old for new, old in zip(opinions(), before, strict=True))


def test_a_sentence_is_encoded_once_however_it_is_cut_and_pinned(encoded, encodings):
    model = parser.Model.from_bytes(encoded.to_bytes())
    tree = model.parse(TEXT)[0].tree
    first, second, *rest = tree.words
    joined = tree.with_words([first._replace(form=first.form + second.form), *rest])
    model.reparse(joined.with_words(w._replace(head=None) for w in joined.words), {1: ["word"]})
    model.with_dictionary({"ควาย": ("ncn",)}).parse(tree, input="words", k=3)
    model.choices(tree)
    model.lattice(tree)
    assert encodings == [1]
    model.prepare(texts := ["แมวกินปลา", " ", "หมากินข้าว", TEXT])
    assert all(model.parse(text) for text in texts if text.strip())
    assert encodings == [1, 2]


@pytest.mark.parametrize(
    "text", ["ก" * 1200, "a " * 400, "\u200b", "😀 \ud800 x", "_ [SEP]"], ids=len
)
def test_any_text_is_parsed(encoded, text):
    tree = encoded.parse(text)[0].tree
    assert is_complete(tree)
    assert NAIST.text(tree) == text


def test_a_multiword_tokens_words_get_subwords_of_their_own(tiny_encoder, monkeypatch):
    model = parser.train(ENGLISH[:10], encoder=tiny_encoder)
    texts, encode = [], parser.Encoder.encode
    monkeypatch.setattr(
        parser.Encoder, "encode", lambda e, new: texts.extend(new) or encode(e, new)
    )
    for token in ("du", "dele"):
        tree = Tree((Word("de"), Word("le"), Word("x")), (), (MultiwordToken(1, 2, Word(token)),))
        model.parse(tree, input="words")
    assert texts == ["de le x", "dele x"]


def test_written_grammars_work_on_its_lattice(encoded):
    folder = Path(parser.__file__).parent
    phrases, constraints = (
        (folder / name).read_text(encoding="utf-8")
        for name in ("chart/starters/naist.idlp", "cdg/starters/naist.cdg")
    )
    rules = chart.ChartParser(chart.read_grammar(phrases, scheme=NAIST))
    constraints = cdg.read_grammar(constraints, scheme=NAIST)
    for model in (
        chart.rule_model(rules, NAIST, "th", model=encoded),
        cdg.pruned(encoded, constraints),
    ):
        assert is_complete(model.parse("ชาวนาปลูกข้าว")[0].tree)


def test_the_file_names_its_encoder_and_refuses_another(sample, tiny_encoder, tmp_path):
    folder = shutil.copytree(tiny_encoder, tmp_path / "encoder")
    trained = parser.train(sample[:10], encoder=folder)
    data, expected = trained.to_bytes(), trained.parse(TEXT, k=3)
    assert data == parser.train(sample[:10], encoder=folder).to_bytes()
    model = parser.Model.from_bytes(data)
    assert model.encoder.name == str(folder)
    assert model.parse(TEXT, k=3) == expected

    write_encoder(folder, random_weights(1))
    with pytest.raises(EncoderError, match="changed or removed while it was in use"):
        model.parse("แมว")
    with pytest.raises(EncoderError, match="not the one that this model was trained with"):
        parser.Model.from_bytes(data).parse(TEXT)
    shutil.rmtree(folder)
    with pytest.raises(EncoderError, match="no such folder"):
        parser.Model.from_bytes(data).parse(TEXT)
    assert model.with_encoder(parser.Encoder(tiny_encoder)).parse(TEXT, k=3) == expected


@pytest.mark.parametrize("own", [0, 1, 9])
def test_with_under_ten_trees_the_labels_are_the_schemes(tiny_encoder, own):
    ours = [ud_tree("แมว/NOUN/2/nsubj:pass นอน/VERB/0/root")] * own
    # This encoder knows no language, so the forms vary, and leave only the tags to learn from.
    letters = partial(np.random.default_rng(0).choice, list("abcdefghijklmnop"), 3)
    theirs = [t.with_words(w._replace(form="".join(letters())) for w in t.words) for t in ENGLISH]
    options = {"encoder": tiny_encoder, "related": [theirs], "scheme": UD, "language": "th"}
    model = parser.Model.from_bytes(parser.train(ours, **options).to_bytes())
    tags, relations = map(set, model.labels())
    assert tags == {"NOUN", "VERB", "PRON"}
    assert relations == {"root", "nsubj", "obj", "nmod", *["nsubj:pass"][:own]}
    assert [word.form for word in model.parse("แมวกินปลา")[0].tree.words] == ["แมว", "กิน", "ปลา"]
    thai = ud_tree("หมา/NOUN/2/nsubj กิน/VERB/0/root ข้าว/NOUN/2/obj")
    (best,) = model.parse(thai, input="tagged")
    assert [word.head for word in best.tree.words] == [2, 0, 2]
    assert own or best.tree == thai


@pytest.mark.parametrize("with_encoder", [False, True])
def test_related_treebanks_lend_neither_labels_nor_words(sample, tiny_encoder, with_encoder):
    options = {"encoder": tiny_encoder if with_encoder else None, "language": "xx"}
    alone = parser.train(sample[:10], **options)
    helped = parser.train(sample[:10], related=[ENGLISH, sample[50:60]], **options)
    assert helped.labels() == alone.labels()
    ours, theirs = (model._parser.word_model.lexicon for model in (helped, alone))
    assert all(map(np.array_equal, ours, theirs))
    assert helped.parse(TEXT)[0].score != alone.parse(TEXT)[0].score


def test_what_cannot_be_learnt_from_is_refused(sample, tiny_encoder):
    for options, cause in [
        ({"encoder": tiny_encoder}, "needs an encoder and a related treebank"),
        ({"related": [ENGLISH]}, "needs an encoder and a related treebank"),
        ({"related": [ENGLISH, [Tree((Word("x"),))]]}, "related treebank 2 has no complete tree"),
        ({"encoder": tiny_encoder, "preset": "thesis"}, "thesis preset takes no encoder"),
        ({"encoder": tiny_encoder, "related": [ENGLISH]}, 'none uses the tags .* "naist"'),
    ]:
        with pytest.raises(TreebankError, match=cause):
            parser.train(sample[:3], **options)


def test_large_related_treebanks_share_the_room_equally(monkeypatch):
    monkeypatch.setattr(related, "MOST_WORDS", 100)
    samples = related.sampled([ENGLISH[:1] * 50, ENGLISH[:1] * 5, ENGLISH[:1] * 90])
    assert list(map(len, samples)) == [10, 5, 10]


def test_a_subtype_counts_as_its_relation_and_a_strange_label_as_none():
    inventory = Inventory.of([ud_tree("a/NOUN/2/nmod b/VERB/0/root")], [], UD)
    first, second = related.lay_out_related(ENGLISH[:2], UD, inventory)
    assert (first.tags.tolist(), first.relations.tolist()) == ([-1, 0, 1, 0], [0, -1, 1, -1])
    assert (second.tags.tolist(), second.relations.tolist()) == ([0, 1, -1], [-1, 1, -1])
