import io
import random

import pytest
from sklearn.metrics import cohen_kappa_score
from udtools import udeval

from tests.treebank.building import text_of, tree
from tests.treebank.test_evaluation import analysis, pieces
from treebank import UD, Tree, Word
from treebank.agreement import Tally, compare, confusions

MEASURES = {"word_f1": "Words", "uas": "UAS", "las": "LAS"}


def udeval_of(*sides):
    return udeval.evaluate(*(udeval.load_conllu(io.StringIO(text_of(s)), "", {}) for s in sides))


def tally_of(ones, others):
    tally = Tally()
    for one, other in zip(ones, others, strict=True):
        tally.add(compare(one, other, UD))
    return tally


def one_sentence(text, rng):
    while len(trees := analysis(text, rng)) > 1:
        pass
    return trees[0]


@pytest.mark.parametrize("seed", range(5))
def test_the_scores_are_udeval_s_on_any_segmentations_and_multiword_tokens(seed):
    rng = random.Random(seed)
    texts = ["".join(rng.choices("ab", k=12)) for _ in range(40)]
    ones, others = ([one_sentence(text, rng) for text in texts] for _ in range(2))
    figures = tally_of(ones, others).figures()
    # A sentence at a time: beside a multiword token, udeval may pair words of different ones.
    expected = [udeval_of([one], [other]) for one, other in zip(ones, others, strict=True)]
    words = sum(len(each.words) for each in ones + others)
    for ours, theirs in MEASURES.items():
        agreed = sum(scores[theirs].correct for scores in expected)
        assert figures[ours] == pytest.approx(200 * agreed / words)
    assert 0 < figures["las"] < figures["uas"] < figures["word_f1"] < 100


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("chance_of_a_cut", [1, 0.7])
def test_the_figures_of_a_whole_file_are_udeval_s_and_scikit_learn_s(seed, chance_of_a_cut):
    rng = random.Random(seed)

    def annotate(text):
        """No letter repeats, so a form tells where its word is."""
        words = []
        for form in pieces(text, rng, chance_of_a_cut):
            usual = rng.random() < 0.7
            tag = "NVA"[ord(form[0]) % 3] if usual else rng.choice("NVAX")
            relation = "obl" if usual and tag == "N" else rng.choice(["obj", "obl", "obl:tmod"])
            words.append(Word(form, upos=tag, head=len(words), relation=relation))
        return Tree(tuple(words))

    ones, others = ([annotate("abcdefgh") for _ in range(30)] for _ in range(2))
    figures = tally_of(ones, others).figures()
    expected = udeval_of(ones, others)
    for ours, theirs in MEASURES.items():
        assert figures[ours] == pytest.approx(100 * expected[theirs].f1)
    sentences = zip(ones, others, strict=True)
    pairs = [(a, b) for x, y in sentences for a in x.words for b in y.words if a.form == b.form]
    for name, cell in {"tag_kappa": "upos", "relation_kappa": "relation"}.items():
        labels = ([getattr(pair[side], cell) for pair in pairs] for side in (0, 1))
        assert figures[name] == pytest.approx(cohen_kappa_score(*labels))


def test_a_figure_that_is_undefined_is_none():
    assert set(Tally().figures().values()) == {None}
    same = [tree("a/N/2/x b/N/0/root")]
    assert tally_of(same, same).figures() == {
        **{"word_f1": 100, "uas": 100, "las": 100},
        **{"tag_kappa": None, "relation_kappa": 1},
    }
    no_word_shared = tally_of(same, [tree("ab/N/0/root")]).figures()
    assert (no_word_shared["word_f1"], no_word_shared["tag_kappa"]) == (0, None)


@pytest.mark.parametrize(
    ("edited", "word_f1", "uas"),
    [
        ("teh/D/2/det cat/N/3/nsubj sat/V/0/root", 200 * 2 / 6, 200 * 2 / 6),
        ("oh/I/4/x the/D/3/det cat/N/4/nsubj sat/V/0/root", 200 * 3 / 7, 200 * 3 / 7),
        ("the/D/2/det sat/V/0/root", 200 * 2 / 5, 200 * 1 / 5),
    ],
)
def test_edited_text_costs_only_the_words_that_it_touches(edited, word_f1, uas):
    trees = [tree("the/D/2/det cat/N/3/nsubj sat/V/0/root")], [tree(edited)]
    for figures in (tally_of(*trees).figures(), tally_of(*reversed(trees)).figures()):
        assert (figures["word_f1"], figures["uas"]) == pytest.approx((word_f1, uas))
        assert figures["tag_kappa"] == 1


def test_a_confusion_counts_whoever_gave_which_label():
    ones = [tree("a/N/0/root b/V/1/x c/A/1/x d/N/1/x")]
    others = [tree("a/V/0/root b/N/1/x c/N/1/x d/N/1/x")]
    assert confusions(tally_of(ones, others).tags) == [(("N", "V"), 2), (("A", "N"), 1)]
