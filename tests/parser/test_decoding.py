"""Each decoder against enumeration of every path and every tree."""

from functools import cache, partial
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from parser.core.lattice import Lattice, best_path, compact, prune
from parser.decoding.eisner import arc_marginals
from parser.decoding.kbest import ABSENT, best_trees
from parser.decoding.spanning import best_crossing_trees, crossing_marginals

seeded = settings(derandomize=True, deadline=None, max_examples=150)


@st.composite
def lattices(draw):
    """Up to five positions; nodes may repeat a span, or lie on no path."""
    last = draw(st.integers(1, 5))
    cuts = sorted({0, last} | draw(st.sets(st.integers(0, last))))
    spans = st.tuples(st.integers(0, last - 1), st.integers(1, 3))
    others = [(start, min(start + size, last)) for start, size in draw(st.lists(spans, max_size=5))]
    start, end = zip(*sorted([*pairwise(cuts), *others]), strict=True)
    return Lattice(np.array(start), np.array(end))


@st.composite
def scored(draw, shapes):
    lattice = draw(shapes)
    n = len(lattice.start)
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    arcs = random.normal(0, 2, (n, n + 1))
    if draw(st.booleans()):
        arcs = arcs.round()  # ties
    arcs[random.random(arcs.shape) < draw(st.sampled_from([0, 0.3]))] = -np.inf
    return lattice, arcs


chains = st.integers(1, 5).map(Lattice.chain)


def paths(lattice, position=0):
    if position == lattice.end.max():
        yield ()
    for node in np.flatnonzero(lattice.start == position):
        yield from ((node, *rest) for rest in paths(lattice, lattice.end[node]))


@cache
def trees(n, crossing):
    """Head vectors over n words, with n for the root."""

    def ancestors(heads, word):
        found = []
        while word != n and len(found) <= n:
            word = heads[word]
            found.append(word)
        return found

    def projective(heads):
        return all(
            head in ancestors(heads, between)
            for word, head in enumerate(heads)
            for between in range(min(word, head) + 1, max(word, head))
        )

    return [
        heads
        for heads in product(range(n + 1), repeat=n)
        if heads.count(n) == 1
        and all(n in ancestors(heads, word) for word in range(n))
        and (crossing or projective(heads))
    ]


def analyses(lattice, arcs, crossing=False):
    """The score of every tree on every path, keyed by the head of each node."""
    n, found = len(arcs), {}
    for path in paths(lattice):
        for tree in trees(len(path), crossing):
            heads = [ABSENT] * n
            for node, head in zip(path, tree, strict=True):
                heads[node] = (*path, n)[head]
            if (score := sum(arcs[node, heads[node]] for node in path)) > -np.inf:
                found[tuple(heads)] = score
    return found


def assert_best(result, expected, k):
    scores, heads = result
    assert scores == pytest.approx(sorted(expected.values(), reverse=True)[:k])
    assert [expected[tuple(row)] for row in heads] == pytest.approx(scores)
    assert len({tuple(row) for row in heads}) == len(heads)


def marginals_of(expected, shape):
    marginals = np.zeros(shape)
    total = sum(np.exp(score) for score in expected.values())
    for heads, score in expected.items():
        for node, head in enumerate(heads):
            if head != ABSENT:
                marginals[node, head] += np.exp(score) / total
    return marginals


@seeded
@given(scored(lattices()), st.sampled_from([1, 3, 10, 5000]))
def test_k_best_projective_trees(case, k):
    assert_best(best_trees(*case, k), analyses(*case), k)


@seeded
@given(scored(lattices()))
def test_projective_marginals(case):
    expected = marginals_of(analyses(*case), case[1].shape)
    assert arc_marginals(*case) == pytest.approx(expected, abs=1e-9)
    assert arc_marginals(compact(case[0]), case[1]) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("shift", [-900, 900])
@pytest.mark.parametrize(
    "marginals", [partial(arc_marginals, Lattice.chain(40)), crossing_marginals]
)
def test_shifting_all_root_scores_changes_no_marginal(marginals, shift):
    arcs = np.random.default_rng(0).normal(0, 2, (40, 41))
    assert marginals(arcs + shift * (np.arange(41) == 40)) == pytest.approx(marginals(arcs))


def test_marginals_of_a_long_sentence_with_large_scores_do_not_overflow():
    arcs = np.random.default_rng(0).normal(50, 1, (250, 251))
    assert arc_marginals(Lattice.chain(250), arcs).sum(axis=1) == pytest.approx(1)


@seeded
@given(scored(chains), st.sampled_from([1, 3, 30]))
def test_k_best_crossing_trees(case, k):
    assert_best(best_crossing_trees(case[1], k), analyses(*case, crossing=True), k)


@seeded
@given(scored(chains))
def test_crossing_marginals(case):
    if expected := analyses(*case, crossing=True):
        marginals = marginals_of(expected, case[1].shape)
        assert crossing_marginals(case[1]) == pytest.approx(marginals, abs=1e-4)


@seeded
@given(lattices(), st.integers(0, 2**32))
def test_best_path_and_pruning(lattice, seed):
    posteriors = np.random.default_rng(seed).random(len(lattice.start))
    best = max(paths(lattice), key=lambda path: posteriors[list(path)].prod())
    assert tuple(best_path(lattice, np.log(posteriors))) == best
    good = {*best, *np.flatnonzero(posteriors >= 0.5)}
    expected = {node for path in paths(lattice) if good.issuperset(path) for node in path}
    assert set(np.flatnonzero(prune(lattice, posteriors, 0.5))) == expected
