"""The starter grammars accept right trees, and name what is wrong with others."""

from importlib.resources import files

import pytest

from parser.cdg import GrammarParser, check, read_grammar
from treebank import NAIST, UD, read


def text_of(scheme):
    return (files("parser.cdg") / "starters" / f"{scheme.name}.cdg").read_text(encoding="utf-8")


def tree_of(words):
    """Each word is tag/head/relation."""
    rows = (word.split("/") for word in words.split())
    lines = (f"{i}\tw\t_\t{t}\t{t}\t_\t{h}\t{r}\t_\t_\n" for i, (t, h, r) in enumerate(rows, 1))
    return next(iter(read(f"{''.join(lines)}\n".encode()).trees()))


def broken(text, scheme, words):
    found = check(read_grammar(text, scheme=scheme), tree_of(words), scheme)
    return [(each.word, each.constraint) for each in found]


@pytest.mark.parametrize("scheme", [UD, NAIST], ids=lambda scheme: scheme.name)
def test_a_starter_loads_alone_and_has_a_use_for_all_of_its_scheme(scheme):
    grammar = read_grammar(text_of(scheme))
    assert set(grammar.categories) == set(scheme.tags)
    used = {label for tag in scheme.tags for label in grammar.table[tag, "governor"]}
    assert used - {scheme.space_relation} == set(scheme.relations) - {scheme.space_relation}


def test_the_sample_breaks_nothing():
    grammar = read_grammar(text_of(NAIST), scheme=NAIST)
    trees = list(read((files("annotator.sample") / "sample.conllu").read_bytes()).trees())
    assert trees
    assert [tree.sent_id for tree in trees if check(grammar, tree, NAIST)] == []


@pytest.mark.parametrize(
    ("scheme", "words", "word", "message"),
    [
        (UD, "NOUN/2/conj NOUN/0/root", 1, "Later conjuncts"),
        (UD, "NOUN/3/nsubj:pass NOUN/3/nsubj VERB/0/root", 2, "at most one subject"),
        (UD, "PRON/2/nsubj AUX/3/aux VERB/0/root", 1, "A function word"),
        (UD, "VERB/0/root NOUN/1/punct", 2, "the table"),
        (UD, "NOUN/3/nsubj PUNCT/4/punct VERB/0/root NOUN/3/obj", 2, "crosses"),
        (NAIST, "vi/0/root ncn/1/subj", 2, "A subject comes before"),
        (NAIST, "vt/0/root prep/1/modl ncn/1/dobj", 2, "A preposition needs"),
        (NAIST, "ncn/3/subj adv/4/modp vt/0/root ncn/3/dobj", 2, "do not cross"),
    ],
)
def test_a_mistake_is_named(scheme, words, word, message):
    found = broken(text_of(scheme), scheme, words)
    assert found
    assert all(message in text for _, text in found)
    assert word in dict(found)


def test_thai_word_order_applies_once_it_is_uncommented():
    text, words = text_of(UD), "VERB/0/root NOUN/1/nsubj"
    thai = text.replace("\n; (constraint", "\n(constraint").replace("\n;   (if", "\n  (if")
    assert broken(text, UD, words) == []
    assert broken(thai, UD, words) == [(2, "A subject comes before its predicate")]


def test_the_naist_grammar_alone_parses_a_short_sentence():
    tree = tree_of("pper/3/subj prev/3/modm vt/0/root ncn/3/dobj")
    model = GrammarParser(read_grammar(text_of(NAIST), scheme=NAIST), NAIST, "th").model
    best = model.parse(tree, input="tagged")[0].tree
    assert [(w.head, w.relation) for w in best.words] == [(w.head, w.relation) for w in tree.words]
