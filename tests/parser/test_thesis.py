import random
from itertools import product

import numpy as np
import pytest

import parser
from parser.core.lattice import Lattice
from parser.core.sentence import Sentence
from parser.scorers.thesis.arc_features import BETWEEN_TEMPLATES, PAIR_TEMPLATES, Pairs
from parser.scorers.thesis.dictionary import Nodes
from parser.scorers.thesis.search import surviving_trees
from parser.scorers.thesis.trigrams import in_context
from tests.treebank.building import tree as tree_of
from treebank import NAIST, UD, Tree, Word, evaluate, is_complete, read


@pytest.fixture(scope="module")
def thesis(sample):
    return parser.train([tree for i, tree in enumerate(sample) if i % 5], preset="thesis")


def paths(lattice, position=0):
    if position == lattice.end.max():
        yield []
    for node in np.flatnonzero(lattice.start == position):
        yield from ([node, *rest] for rest in paths(lattice, lattice.end[node]))


def random_nodes(rng, length=4):
    spans = [(p, p + 1) for p in range(length)] + [(0, 2), (1, length)]
    rows = sorted(
        (*span, tag) for span in spans for tag in rng.permutation(3)[: rng.integers(1, 3)]
    )
    start, end, tags = np.array(rows).T.copy()
    return Nodes(Lattice(start, end), 10 * start + end, tags, -rng.random(len(tags)))


def test_node_scores_add_up_to_the_trigram_probability_of_every_path():
    rng = np.random.default_rng(0)
    for _ in range(20):
        nodes, trigrams = random_nodes(rng), -rng.random((4, 4, 4))
        expected = {}
        for path in paths(nodes.lattice):
            row = [3, 3, *nodes.tags[path], 3]
            chance = nodes.emissions[path].sum() + trigrams[row[:-2], row[1:-1], row[2:]].sum()
            expected[(*nodes.keys[path], *nodes.tags[path])] = chance
        contexts = in_context(nodes, trigrams)
        found, mass = [], np.zeros(len(contexts.scores))
        for path in paths(contexts.lattice):
            _, keys, tags, _ = contexts.nodes.select(path)
            found.append(((*keys, *tags), contexts.scores[path].sum()))
            mass[path] += np.exp(found[-1][1]) / np.exp(list(expected.values())).sum()
            assert [*contexts.before[path], tags[-1]] == [3, *tags]
            assert [tags[0], *contexts.after[path]] == [*tags, 3]
        assert len(found) == len(expected)
        assert dict(found) == pytest.approx(expected)
        assert contexts.posteriors() == pytest.approx(mass)
        assert contexts.beam(0.9, 1)[contexts.likeliest()].all()


def test_the_trigram_model_is_a_distribution(thesis):
    assert np.exp(thesis._parser.trigrams).sum(axis=2) == pytest.approx(1, abs=0.01)


def test_two_arcs_share_just_the_features_that_figures_24_and_25_give_both():
    rng = np.random.default_rng(1)
    n, general = 19, [0, 0, 1, 1]
    words, tags = rng.integers(101, 104, n), rng.integers(0, 4, n)
    nodes = Nodes(Lattice.chain(n), words, tags, np.zeros(n))
    pairs = Pairs(in_context(nodes, np.zeros((5, 5, 5))), np.array(general), np.zeros(4))
    assert len(pairs.heads) == n * n

    def written(x, y):
        def pos(i):
            return (tags[i], general[tags[i]]) if 0 <= i < n else ("edge", "edge")

        size = next(i for i, most in enumerate([1, 2, 3, 4, 5, 10, 15, n]) if abs(x - y) <= most)
        values = [words[x], *pos(x), words[y], *pos(y), size, y > x]
        values += [*pos(x - 1), *pos(x + 1), *pos(y - 1), *pos(y + 1)]
        b = [(7,), (8,), ()]
        a1, a2 = [(1,), (2,), (3,), (1, 2), (1, 3)], [(4,), (5,), (6,), (4, 5), (4, 6)]
        types = [(i,) for i in range(1, 19)] + [sum(t, ()) for t in product(a1, a2, b)]
        for both, c1, c2, d in [((2, 5), (9, 11), (13, 15), 17), ((3, 6), (10, 12), (14, 16), 18)]:
            types += [(*both, i, j, *rest) for i, j, rest in product(c1, c2, b)]
            types += [(*both, d, *rest) for rest in b]
        assert len(types) == len(PAIR_TEMPLATES) + sum(map(len, BETWEEN_TEMPLATES))
        rows = [values + list(pos(i)) for i in range(min(x, y) + 1, max(x, y))]
        return {
            (kind, *(row[i - 1] for i in kind))
            for kind in types
            for row in (rows if max(kind) > 16 else [values])
        }

    arcs = rng.choice(np.flatnonzero(pairs.heads < n), 40)
    hashed = [{f for _, g in pairs.features(np.array([arc])) for f in g.ravel()} for arc in arcs]
    plain = [written(pairs.heads[arc], pairs.dependents[arc]) for arc in arcs]
    assert [len(a & b) for a, b in product(hashed, hashed)] == [
        len(a & b) for a, b in product(plain, plain)
    ]


def is_projective_tree(heads):
    n = len(heads)

    def ancestors(word):
        return [word := heads[word] if word < n else n for _ in heads]

    return heads.count(n) == 1 and all(
        n in ancestors(d) and all(h in ancestors(i) for i in range(min(d, h) + 1, max(d, h)))
        for d, h in enumerate(heads)
    )


@pytest.mark.parametrize("b", [None, 0])
def test_b_rises_until_a_tree_survives(b):
    rng, n = np.random.default_rng(2), 4
    trees = list(filter(is_projective_tree, product(range(n + 1), repeat=n)))
    limits = set()
    for _ in range(30):
        arcs, unlicensed = -10 * rng.random((n, n + 1)), rng.random((n, n + 1)) < 0.6
        limit = n if b is None else b
        while not (survivors := [t for t in trees if unlicensed[range(n), t].sum() <= limit]):
            limit += 1
        limits.add(limit)
        survivors.sort(key=lambda tree: -arcs[range(n), tree].sum())
        found = surviving_trees(Lattice.chain(n), arcs, unlicensed, np.zeros_like(unlicensed), b, 5)
        assert [tuple(each.heads) for each in found] == survivors[:5]
    assert b is None or limits >= {0, 1, 2}


def test_the_lattice_has_every_known_word_and_unknown_ones_only_where_needed(sample):
    dictionary = {"ตา": ("ncn",), "กลม": ("vi", "adj"), "ตาก": ("vt",), "ลม": ("ncn",)}
    trained = parser.train(sample[:10], preset="thesis", dictionary=dictionary)._parser

    def found(text):
        sentence = Sentence.from_text(text, NAIST)
        (start, end), _, tags, _ = trained.vocabulary.look_up(sentence, trained.inventory)
        forms = ("".join(sentence.pieces[a:b]) for a, b in zip(start, end, strict=True))
        return {(form, trained.inventory.tags[tag]) for form, tag in zip(forms, tags, strict=True)}

    known = trained.inventory.tags
    assert found("ตากลม") == {(w, t) for w, tags in dictionary.items() for t in tags if t in known}
    assert {form for form, _ in found("ลมฮิฮิฮุ")} == {"ลม", "ฮิ", "ฮุ", "ฮิฮิฮุ"}


def test_a_tagged_corpus_teaches_words_and_trigrams(sample):
    tagged = list(read("ฉัน/pper ฮิฮุ/vt ฮุฮิ/ncn\n".encode(), format="tagged").trees())
    plain = parser.train(sample[:10], preset="thesis")
    taught = parser.train(sample[:10], preset="thesis", tagged=tagged * 20)
    assert [(w.form, w.xpos) for w in taught.parse("ฉันฮิฮุฮุฮิ")[0].tree.words] == [
        ("ฉัน", "pper"),
        ("ฮิฮุ", "vt"),
        ("ฮุฮิ", "ncn"),
    ]

    def chance(model):
        numbers = model._parser.inventory.tag_numbers
        return model._parser.trigrams[numbers["pper"], numbers["vt"], numbers["ncn"]]

    assert chance(taught) > chance(plain)


@pytest.mark.parametrize(("kind", "least"), [("tagged", 80), ("words", 60), ("raw", 40)])
def test_unseen_sentences_are_mostly_right(thesis, unseen, kind, least):
    parsed = [thesis.parse(tree, input=kind)[0].tree for tree in unseen]
    assert all(map(is_complete, parsed))
    assert evaluate(unseen, parsed)["UAS"] > least


@pytest.mark.parametrize("pipeline", [False, True])
@pytest.mark.parametrize(
    "text",
    ["ชาวนาปลูกข้าวในนา และเลี้ยงควาย 2 ตัว", "ดู https://a.example/x?y=1 😀 ok๑๒ ่ำ", "ก" * 120, "x"],
    ids=["plain", "mixed", "repeated", "letter"],
)
def test_candidates_are_distinct_trees_of_the_text_best_first(thesis, text, pipeline):
    candidates = thesis.parse(text, k=5, pipeline=pipeline)
    assert candidates[0] == thesis.parse(text, pipeline=pipeline)[0]
    assert [c.score for c in candidates] == sorted((c.score for c in candidates), reverse=True)
    for candidate in candidates:
        assert is_complete(candidate.tree)
        assert NAIST.text(candidate.tree) == text
        assert len(candidate.confidence) == len(candidate.tree.words)
        assert all(0 <= c.tag <= c.boundary + 1e-6 for c in candidate.confidence)


def test_right_heads_are_more_confident_than_wrong_ones(thesis, unseen):
    chances = {True: [], False: []}
    for tree in unseen:
        best = thesis.parse(tree, input="words")[0]
        for gold, word, sure in zip(tree.words, best.tree.words, best.confidence, strict=True):
            chances[gold.head == word.head].append(sure.head)
    assert np.mean(chances[True]) > np.mean(chances[False]) + 0.1


def test_pins_are_kept_even_where_they_cross(thesis, unseen):
    rng = random.Random(3)
    for tree in unseen:
        order = rng.sample(range(1, len(tree.words) + 1), len(tree.words))
        heads = {word: rng.choice(order[:i] or [0]) for i, word in enumerate(order)}
        words = [
            Word(
                word.form,
                xpos=word.xpos if word.xpos == "blk" else rng.choice(["_", "_", "vt", "novel"]),
                head=rng.choice([None, heads[i]]),
                relation=rng.choice(["_", "subj"]) if heads[i] else "_",
            )
            for i, word in enumerate(tree.words, 1)
        ]
        for candidate in thesis.parse(tree.with_words(words), input="partial", k=3):
            assert is_complete(candidate.tree)
            for given, word in zip(words, candidate.tree.words, strict=True):
                assert given.form == word.form
                assert given.xpos in ("_", word.xpos)
                assert given.head in (None, word.head)
                assert given.relation in ("_", word.relation)


def test_a_reparse_cuts_again_around_a_pinned_word(thesis):
    tree = Tree((Word("ฉันกิน", xpos="npn"), Word("ข้าวในนา")))
    forms = [word.form for word in thesis.reparse(tree, {1: ["word"]})[0].tree.words]
    assert forms == ["ฉันกิน", "ข้าว", "ใน", "นา"]


def test_training_is_deterministic_and_a_saved_model_parses_alike(thesis, sample, unseen):
    assert len({parser.train(sample[:10], preset="thesis").to_bytes() for _ in range(2)}) == 1
    loaded = parser.Model.from_bytes(thesis.to_bytes())
    assert loaded.preset == "thesis"
    assert [loaded.parse(t, k=3) for t in unseen] == [thesis.parse(t, k=3) for t in unseen]


@pytest.mark.parametrize(("times", "refused"), [(3, True), (4, False)])
def test_a_known_word_backs_off_to_rules_of_its_tag_seen_more_than_three_times(times, refused):
    late, early = tree_of("run/VERB/0/root fast/ADV/1/x"), tree_of("now/ADV/2/x run/VERB/0/root")
    trained = parser.train([late] * times + [early] * 10, preset="thesis", scheme=UD)._parser
    sentence = Sentence.from_text("run now", UD)
    nodes = trained.vocabulary.look_up(sentence, trained.inventory)
    _, unlicensed, _ = trained._arcs(sentence, in_context(nodes, trained.trigrams))
    assert unlicensed[1, 0] == refused


def test_trees_of_one_word_are_enough():
    tree = Tree((Word("a", upos="X", head=0, relation="root"),))
    model = parser.train([tree] * 10, preset="thesis", scheme=UD)
    assert [word.form for word in model.parse("a b")[0].tree.words] == ["a", "b"]
