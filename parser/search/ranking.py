"""From a lattice to the k trees that are most worth offering.

A tree's score adds how many arcs it should get right to a share of the model's own score, which
counts a change of several words as the one decision that it is. Tags are summed out first, so that
candidates differ in their words or heads.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from parser.core.kernel import Flags, Floats, Ints, kernel
from parser.core.lattice import Lattice, compact
from parser.core.sentence import Sentence
from parser.decoding.kbest import ABSENT, best_trees
from parser.decoding.spanning import best_crossing_trees
from parser.search.nodes import Nodes, Words, likeliest, likely, marginals, select_nodes
from parser.search.pins import PIN, join_tree, pinned_heads, pinned_out
from parser.search.scorer import Scorer

LEAST_NODE = 0.05  # the posterior that puts a word and tag in the lattice
MODEL_SHARE = 0.5
POOL, SPREAD = 4, 3.0  # trees decoded for each one offered, and how evenly they count
WORD_GAIN, WORD_COST = 0.5, 0.6  # a likely word is worth having, but not one more word as such


class Ranked(NamedTuple):
    """The trees' words, end to end."""

    trees: list[slice]
    scores: Floats
    words: Lattice
    tags: Ints
    heads: Ints  # ids
    relations: Ints
    # The probabilities of the word, its tag, head and relation; then the tag model's, from before
    # parsing, of the word, its tag, its head as a word, and its head's tag.
    evidence: Floats
    chances: Floats  # [word, relation]


# From the nodes and their arcs' probabilities, the arcs to rule out.
Pruning = Callable[[Nodes, Floats], Flags]


def rank(
    sentence: Sentence,
    words: Words,
    scorer: Scorer,
    k: int,
    pipeline: bool,
    pruning: Pruning | None = None,
) -> Ranked:
    inventory = scorer.inventory
    chosen = likeliest(words) if pipeline or inventory.crossing else likely(words, LEAST_NODE)
    committed = words._replace(posteriors=chosen * 1.0) if pipeline else words
    nodes = select_nodes(committed, chosen, inventory.general_of)
    scoring = scorer.arc_scores(nodes)
    against = pinned_out(sentence, words.lattice.select(nodes.word))
    scored, probabilities = scoring.arcs(sentence, against)
    if pruning:
        scored = scored - PIN / 2 * pruning(nodes, probabilities)  # less than a person's pin
        pruned = marginals(nodes, scored, inventory.crossing)
        probabilities = pruned if pruned.any() else probabilities
    best, arcs, gains, in_tree, tagged = _merge_tags(nodes.word, nodes.prior, scored, probabilities)
    word, tag = nodes.word[best], nodes.tag[best]
    lattice = words.lattice.select(word)
    if against is not None:
        gains[against[best][:, np.append(best, -1)]] -= PIN * len(best)
    if inventory.crossing:
        scores, decoded = best_crossing_trees(gains, k)
    elif k == 1:
        scores, decoded = best_trees(compact(lattice), gains, 1)
    else:
        scores, decoded = _varied(*best_trees(compact(lattice), gains, POOL * k), k)
    paths, heads, ends = _ids(decoded)
    trees = [slice(*bounds) for bounds in pairwise([0, *ends.tolist()])]
    if against is not None:
        for tree in trees:
            pinned = pinned_heads(sentence, lattice.end[paths[tree]].tolist())
            heads[tree] = join_tree(heads[tree].tolist(), pinned)

    relations = scoring.relation_probabilities(best[paths], heads, ends)
    before = words.posteriors[word].sum(axis=1), words.posteriors[word, tag]
    labels, evidence = _judge(paths, heads, ends, (in_tree, tagged, *before), arcs, relations)
    chosen_words = lattice.select(paths)
    return Ranked(trees, scores, chosen_words, tag[paths], heads, labels, evidence, relations)


def _varied(scores: Floats, trees: Ints, k: int) -> tuple[Floats, Ints]:
    """The best tree, and those others that bring one of the k nearest to whichever is right.

    The plain k best would spend most of their places on mixtures of the same few changes.
    """
    on_path = trees != ABSENT
    shared = ((trees[:, None] == trees) & on_path).sum(axis=2)
    likeness = shared - on_path.sum(axis=1, keepdims=True) / 3  # [offered, right]
    chances, chosen, nearest = np.exp((scores - scores[0]) / SPREAD), [0], likeness[0]
    for _ in range(min(k, len(trees)) - 1):
        worth = np.maximum(likeness, nearest) @ chances
        worth[chosen] = -np.inf
        chosen.append(int(worth.argmax()))
        nearest = np.maximum(nearest, likeness[chosen[-1]])
    return scores[sorted(chosen)], trees[sorted(chosen)]


@kernel
def _merge_tags(
    word: Ints, prior: Floats, scores: Floats, probabilities: Floats
) -> tuple[Ints, Floats, Floats, Floats, Floats]:
    """For each distinct word: its likeliest node; its arcs' probabilities, and what they add to a
    tree's score; and the probabilities of the word and of that node."""
    n = len(word)
    merged, whole = np.zeros(n + 1, np.int64), np.zeros(n + 1)
    for node in range(n):
        merged[node + 1] = merged[node] + (node + 1 == n or word[node + 1] != word[node])
        whole[merged[node]] += np.exp(prior[node])
    shares = np.zeros(n + 1)  # of a tag in its word, which a head must pay for
    for node in range(n):
        shares[node] = prior[node] - np.log(whole[merged[node]])
    size = merged[n]
    best, arcs = np.zeros(size, np.int64), np.zeros((size, size + 1))
    gains, in_tree, tagged = np.full(arcs.shape, -np.inf), np.zeros(size), np.full(size, -1.0)
    for d in range(n):
        row, total = merged[d], 0.0
        for h in range(n + 1):
            arcs[row, merged[h]] += probabilities[d, h]
            gains[row, merged[h]] = max(gains[row, merged[h]], scores[d, h] + shares[h])
            total += probabilities[d, h]
        in_tree[row] += total
        if total > tagged[row]:
            best[row], tagged[row] = d, total
    for row in range(size):
        own = WORD_GAIN * in_tree[row] - WORD_COST
        for h in range(size + 1):
            gains[row, h] = MODEL_SHARE * gains[row, h] + arcs[row, h] + own
    return best, arcs, gains, in_tree, tagged


@kernel
def _ids(trees: Ints) -> tuple[Ints, Ints, Ints]:
    """Decoded trees, end to end: their nodes, their heads as ids, and where each tree ends."""
    paths, heads = np.empty(trees.size, np.int64), np.empty(trees.size, np.int64)
    ids, ends, size = np.zeros(trees.shape[1] + 1, np.int64), np.empty(len(trees), np.int64), 0
    for number, tree in enumerate(trees):
        begin = size
        for node in range(len(tree)):
            if tree[node] != ABSENT:
                paths[size], ids[node] = node, size - begin + 1
                size += 1
        for i in range(begin, size):
            heads[i] = ids[tree[paths[i]]]
        ends[number] = size
    return paths[:size], heads[:size], ends


@kernel
def _judge(
    paths: Ints,
    heads: Ints,
    ends: Ints,
    of_words: tuple[Floats, Floats, Floats, Floats],
    arcs: Floats,
    relations: Floats,
) -> tuple[Ints, Floats]:
    """Each word's best relation, and its evidence."""
    in_tree, tagged, was_word, was_tagged = of_words
    labels, evidence, begin = np.empty(len(paths), np.int64), np.ones((len(paths), 8)), 0
    for end in ends:
        for i in range(begin, end):
            word, head = paths[i], paths[begin + heads[i] - 1] if heads[i] else -1
            labels[i] = np.argmax(relations[i])
            evidence[i, 0], evidence[i, 1] = in_tree[word], tagged[word]
            evidence[i, 2], evidence[i, 3] = arcs[word, head], relations[i, labels[i]]
            evidence[i, 4], evidence[i, 5] = was_word[word], was_tagged[word]
            if heads[i]:
                evidence[i, 6], evidence[i, 7] = was_word[head], was_tagged[head]
        begin = end
    return labels, evidence
