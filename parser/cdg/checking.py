"""Which constraints a tree breaks. It gives the governors, and the needs are solved for."""

from typing import NamedTuple

import numpy as np

from parser.cdg.grammar import TABLE, Constraint, Grammar
from parser.cdg.network import MOST_DOMAIN, MOST_NODES, Network
from parser.cdg.values import Evaluation, Values, Words
from parser.core.kernel import Flags, Ints
from parser.grammar_errors import LimitError
from parser.word_graph import nodes_of
from treebank import Scheme, Tree

SECONDS = 2.0
_MOST_UNTRIED, _MOST_NEEDS = 200_000, 3_000  # values, before and after the unary constraints


class Violation(NamedTuple):
    constraint: str  # its text
    word: int  # an id: that of x
    other: int | None = None  # that of y, for a binary constraint


def check(grammar: Grammar, tree: Tree, scheme: Scheme) -> list[Violation]:
    """In word order. A word that lacks a tag, head or relation is passed over, and so are needs."""
    n = len(tree.words)
    if n > MOST_NODES:
        raise LimitError(f"a tree of more than {MOST_NODES} words is not checked")
    words = Words(grammar, nodes_of(tree, scheme))
    numbers = {label: number for number, label in enumerate(grammar.labels)}
    rows, found = [], []
    for node, word in enumerate(tree.words):
        tag, label, head = words.nodes[node].tag, grammar.label_of(word.relation), word.head
        if (
            head is None
            or head > n
            or "_" in (tag, label)
            or (head and words.nodes[head - 1].tag == "_")
        ):
            continue
        if label not in grammar.labels_for(tag, grammar.roles[0]):
            found.append(Violation(TABLE, node + 1))
        if label in numbers:
            rows.append((node, 0, numbers[label], (head - 1) % (n + 1)))
    if rows:
        governors = Values(*np.array(rows).T)
        found += _among_governors(words, governors)
        if len(grammar.roles) > 1 and len(rows) == n:
            found += _unmet_needs(words, governors, sound=not found)
    return sorted(set(found), key=lambda each: (each.word, each.other or 0, each.constraint))


def _among_governors(words: Words, governors: Values) -> list[Violation]:
    found, ids = [], (governors.node + 1).tolist()
    alone, pairs = Evaluation(words, governors), Evaluation.of_pairs(words, governors, governors)
    for name, formula, _ in words.grammar.constraints:
        binary = len(formula.variables) == 2
        holds = (pairs if binary else alone)(formula)
        if np.all(holds):
            continue
        if not binary:
            broken = np.flatnonzero(np.logical_not(np.broadcast_to(holds, len(ids))))
            found += [Violation(name, ids[x]) for x in broken.tolist()]
            continue
        for x, y in np.argwhere(~holds).tolist():
            if holds[y, x] or x >= y:  # a pair that breaks it both ways counts once
                found.append(Violation(name, ids[x], ids[y] if x != y else None))
    return found


def _unmet_needs(words: Words, governors: Values, sound: bool) -> list[Violation]:
    """A role that loses all its values is blamed on the constraint that took the last."""
    grammar = words.grammar
    cells = words.nil * words.nil * len(grammar.roles) * len(grammar.labels)
    if cells > MOST_DOMAIN:
        raise LimitError("this tree is too long for its needs to be checked")
    needs = words.domain(range(1, len(grammar.roles)))
    if len(needs.node) > _MOST_UNTRIED:
        raise LimitError("the table of labels leaves the needs too many values to check this tree")
    found: list[Violation] = []
    binary = [constraint for constraint in grammar.constraints if constraint.is_binary]

    def narrow(constraints: list[Constraint], verdicts: list[Flags]) -> Values:
        if not constraints:
            return needs
        failed = ~np.array([np.broadcast_to(each, len(needs.node)) for each in verdicts])
        alive, cause = ~failed.any(axis=0), failed.argmax(axis=0)
        roles: Ints = needs.node * len(grammar.roles) + needs.role
        for role in set(roles.tolist()) - set(roles[alive].tolist()):
            last = constraints[cause[roles == role].max()]
            found.append(Violation(last.name, role // len(grammar.roles) + 1))
        return needs.select(alive)

    alone = Evaluation(words, needs)
    needs = narrow(list(grammar.constraints), [alone(c.formula) for c in grammar.constraints])
    if len(needs.node) > _MOST_NEEDS:
        raise LimitError("the unary constraints leave the needs too many values to check a tree")
    alone = Evaluation(words, needs)
    # Most constraints are about governors alone, and cannot be broken by a need.
    as_x, as_y = ({c for c in binary if np.any(alone.can_be(False, c.formula, v))} for v in "xy")
    forth, back = (Evaluation.of_pairs(words, *p) for p in ((needs, governors), (governors, needs)))
    binary = [constraint for constraint in binary if constraint in as_x | as_y]
    fits = [forth(c.formula).all(axis=1) & back(c.formula).all(axis=0) for c in binary]
    needs = narrow(binary, fits)

    among = Evaluation.of_pairs(words, needs, needs)
    if found or not sound or all(among(c.formula).all() for c in as_x & as_y):
        return found
    given = np.zeros((words.nil, words.nil + 1, len(grammar.labels)), np.bool_)
    given[governors.node, governors.mod, governors.label] = True
    failure = Network(grammar, words.nodes, governors=given, seconds=SECONDS).parsed().failure()
    return [Violation(failure.constraint, failure.node.start + 1)] if failure else []
