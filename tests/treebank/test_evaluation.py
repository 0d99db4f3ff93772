import io
import json
import random
from itertools import pairwise, product

import pytest
from udtools import udeval

from annotator.cli import main
from tests.treebank.building import text_of, tree
from treebank import NAIST, MultiwordToken, Tree, TreebankError, Word, evaluate, read_trees
from treebank.evaluation import oracle


def assert_equals_udeval(gold, system):
    sides = (udeval.load_conllu(io.StringIO(text_of(side)), "", {}) for side in (gold, system))
    expected = udeval.evaluate(*sides)
    scores = evaluate(gold, system)
    for name in ("Words", "UPOS", "XPOS", "UAS", "LAS"):
        assert scores[name] == pytest.approx(100 * expected[name].f1), name
    return scores


def pieces(text, rng, chance):
    cuts = [0, *(i for i in range(1, len(text)) if rng.random() < chance), len(text)]
    return [text[start:end] for start, end in pairwise(cuts)]


def analysis(text, rng):
    """Random sentences, tokens, multiword tokens and trees over the same characters."""
    trees = []
    for sentence in pieces(text, rng, 0.1):
        forms, tokens = [], []
        for token in pieces(sentence, rng, 0.6):
            parts = rng.choices("aAb", k=rng.randint(2, 3)) if rng.random() < 0.3 else [token]
            if len(parts) > 1:
                tokens.append(MultiwordToken(len(forms) + 1, len(forms) + len(parts), Word(token)))
            forms += parts
        words = [
            Word(
                form,
                upos=rng.choice("NV"),
                xpos=rng.choice("nv"),
                head=i and rng.randint(max(1, i - 1), i),
                relation=rng.choice(["obj", "obl", "obl:tmod"]),
            )
            for i, form in enumerate(forms)
        ]
        trees.append(Tree(tuple(words), multiword_tokens=tuple(tokens)))
    return trees


def test_any_two_analyses_score_as_in_udeval():
    rng = random.Random(1)
    for _ in range(300):
        text = "".join(rng.choices("ab", k=30))
        assert_equals_udeval(analysis(text, rng), analysis(text, rng))


@pytest.mark.parametrize("name", ["he_htb-ud-dev", "vi_vtb-ud-dev"])
def test_a_baseline_on_public_data_scores_as_in_udeval(public_data, name):
    gold = read_trees(public_data / f"{name}.conllu")[:100]
    system = []
    for sentence in gold:
        forms = [part for token in sentence.tokens() for part in token.row.form.split()]
        words = (Word(form, upos="NOUN", head=i, relation="nmod") for i, form in enumerate(forms))
        system.append(Tree(tuple(words)))
    assert 0 < assert_equals_udeval(gold, system)["Words"] < 100


def test_the_thesis_s_measures():
    gold = [tree("a/N/2/x b/V/0/root"), tree("c/N/2/x d/V/0/root ef/N/2/x")]
    system = [tree("a/V/2/y b/V/0/root"), tree("c/N/0/root d/V/1/x e/N/2/x f/N/2/x")]
    scores = evaluate(gold, system)
    expected = {"DP": 40, "CR": 50, "RA": 50, "TP": 50, "TR": 60, "TF": 600 / 11}
    assert {name: scores[name] for name in expected} == pytest.approx(expected)


def test_a_missing_head_is_wrong():
    assert evaluate([tree("a/N/_/_")], [tree("a/N/_/_")])["UAS"] == 0


def test_a_lost_final_space_costs_only_that_word():
    gold = tree("a/vi/0/root _/blk/1/- b/adv/1/modp _/blk/3/-", "xpos")
    assert evaluate([gold] * 2, [gold.with_words(gold.words[:3])] * 2, NAIST)["DP"] == 75


def test_different_text_is_refused_with_its_place():
    first = tree("a/N/0/root")
    with pytest.raises(TreebankError, match=r"sentence 2 .* 'b' .* 'c'"):
        evaluate([first, tree("b/N/0/root")], [first, tree("c/N/0/root")])


def test_no_choice_of_candidates_has_more_right_heads_than_the_oracle():
    rng = random.Random(2)

    def guess(text):
        forms = pieces(text, rng, 0.8)
        return Tree(tuple(Word(form, head=rng.randint(0, i)) for i, form in enumerate(forms)))

    for _ in range(20):
        gold = [guess(text) for text in ("abcd", "efg", "hijk")]
        candidates = [[guess(text) for _ in range(3)] for text in ("abcd", "efg", "hijk")]
        best = max(evaluate(gold, choice)["DP"] for choice in product(*candidates))
        assert evaluate(gold, oracle(gold, candidates))["DP"] == best


def test_the_command_gives_the_oracle_of_a_k_best_file(tmp_path, capsys):
    def scores(*system):
        (tmp_path / "system").write_text(text_of(system), encoding="utf-8")
        assert main(["evaluate", str(tmp_path / "gold"), str(tmp_path / "system"), "--json"]) == 0
        printed = capsys.readouterr()
        return json.loads(printed.out), printed.err

    def ranked(rank, text):
        return tree(text, comments=[f"# rank = {rank}", "# score = 0"])

    right, wrong, last = "a/N/2/x b/V/0/root", "a/N/0/root b/V/1/x", "c/N/0/root"
    (tmp_path / "gold").write_text(text_of([tree(right), tree(last)]), encoding="utf-8")
    found, _ = scores(ranked(1, wrong), ranked(2, right), ranked(1, last))
    assert (found["CR"], found["Oracle CR"], found["Oracle UAS"]) == (50, 100, 100)
    assert "Oracle CR" not in scores(ranked(1, wrong), ranked(1, last))[0]

    found, warning = scores(ranked(1, f"{right} c/N/2/x"), ranked(2, f"{wrong} c/N/2/x"))
    assert found["Words"] == 100
    assert "Oracle CR" not in found
    assert "the gold has 2 sentences, and the system 1" in warning
