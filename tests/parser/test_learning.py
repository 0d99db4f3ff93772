"""The CRF against enumeration, and the network's gradient against finite differences."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from parser.core.features import Learner, Templates, score, softmax
from parser.core.sentence import Sentence
from parser.scorers.default.crf import forward_backward
from parser.scorers.default.network import ForwardPass, new_network
from parser.scorers.default.probe import HIDDEN, Items, new_probe
from parser.search.nodes import likely, select_nodes
from tests.parser.test_decoding import lattices, paths, seeded


@seeded
@given(lattices(), st.integers(0, 2**32))
def test_crf_posteriors(lattice, seed):
    random = np.random.default_rng(seed)
    scores, transitions = random.normal(0, 3, (len(lattice.start), 3)), random.normal(0, 1, (4, 3))
    scores[:, 1:][random.random((len(scores), 2)) < 0.3] = -np.inf
    posteriors, pairs, total = np.zeros(scores.shape), np.zeros(transitions.shape), 0
    for path in paths(lattice):
        for labels in product(range(3), repeat=len(path)):
            steps = ((3, *labels[:-1]), labels)
            weight = np.exp(scores[path, labels].sum() + transitions[steps].sum())
            posteriors[path, labels] += weight
            np.add.at(pairs, steps, weight)
            total += weight
    found = forward_backward(lattice, scores, transitions)
    assert found[0] == pytest.approx(posteriors / total, abs=1e-9)
    assert found[1] == pytest.approx(pairs / total, abs=1e-9)


def test_network_gradient(model):
    inventory, random = model._parser.inventory, np.random.default_rng(0)
    sentence = Sentence.from_text("ชาวนาตากลมที่ริมนา 2 วัน", model.scheme)
    words = model._parser.words(sentence)
    nodes = select_nodes(words, likely(words, 0.02), inventory.general_of)
    n = len(nodes.tag)
    assert n > len(nodes.backbone)

    network = new_network(16, len(inventory.tags), 5, 0, random)
    vectors = random.normal(0, 0.3, (len(words.posteriors), network.tags.shape[1]))
    network = network._replace(embeddings=vectors.astype(np.float32))
    dependents, heads = np.array([0, n - 1]), np.array([n, 0])
    d_arcs, d_relations = random.normal(size=(n, n + 1)), np.float32(random.normal(size=(2, 5)))
    d_arcs[np.isinf(ForwardPass(network, nodes, network.embeddings).arc_scores())] = 0

    def loss(weights):
        forward = ForwardPass(weights, nodes, weights.embeddings)
        relations = forward.relation_scores(forward.hidden(dependents, heads))
        arcs = np.nan_to_num(forward.arc_scores(), neginf=0)
        return (arcs * d_arcs).sum() + (relations * d_relations).sum()

    forward = ForwardPass(network, nodes, network.embeddings)
    hidden = forward.hidden(dependents, heads)
    gradient = forward.gradient(d_arcs, dependents, heads, hidden, d_relations)
    for name, weights, slope in zip(network._fields, network, gradient, strict=True):
        if name == "projection":  # its gradient follows from that of the words' vectors
            continue
        step = 0.003 * slope / np.linalg.norm(slope)
        up, down = (network._replace(**{name: weights + sign * step}) for sign in (1, -1))
        assert loss(up) - loss(down) == pytest.approx(2 * (slope * step).sum(), rel=0.03), name


def test_probe_gradient():
    random, probe = np.random.default_rng(0), new_probe(6, 3)
    subwords, classes = np.float32(random.normal(size=(4, 6))), np.array([2, -1, 0])
    items = Items(subwords, np.array([0, 1, 1]), np.array([1, 1, 3]), np.uint32([[0], [1], [2]]))
    probe = probe._replace(embeddings=np.float32(random.normal(0, 0.3, (4, HIDDEN))))

    def loss(weights):
        return -weights.log_probabilities(items)[[0, 2], [2, 0]].sum()

    hidden = probe.hidden(subwords, items, probe.embeddings[:3])
    gradient = probe.gradient(subwords, items, hidden, classes)
    gradient = gradient._replace(embeddings=np.pad(gradient.embeddings, [(0, 1), (0, 0)]))
    for name, weights, slope in zip(probe._fields, probe, gradient, strict=True):
        step = 0.003 * slope / np.linalg.norm(slope)
        up, down = (probe._replace(**{name: weights + sign * step}) for sign in (1, -1))
        assert loss(up) - loss(down) == pytest.approx(2 * (slope * step).sum(), rel=0.03), name


def test_a_feature_is_shared_exactly_when_its_atoms_are():
    templates = Templates(["a.x", "a.x b.x", "b.y far"], ["a", "b"], ["x", "y"], ["far"])
    table = np.array([[1, 5], [2, 5]])
    first, swapped, moved = templates(
        table, np.array([[0, 1], [1, 0], [0, 0]]), np.array([[3], [3], [4]])
    )
    assert (first == swapped).tolist() == [False, False, True]
    assert (first == moved).tolist() == [True, False, False]


def test_a_linear_model_learns_separable_classes():
    features, classes = np.array([[1, 9], [2, 9], [3, 9]], np.uint32), np.eye(3)
    learner = Learner(np.zeros((16, 3), np.float32), rate=1.0, dropout=0.3)
    for _ in range(100):
        learner.update(features, softmax(learner.score(features)) - classes)
    assert softmax(score(learner.weights, features, 0, 0.0)) == pytest.approx(classes, abs=0.1)
