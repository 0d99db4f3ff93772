"""A sentence's way through the constraint network, step by step."""

from itertools import islice
from typing import Any

import numpy as np

from parser.cdg import Grammar, LimitError, Network, Node
from parser.cdg.network import RoleValue
from treebank import Scheme, Tree, TreebankError, Word

SECONDS, COUNTING_SECONDS = 4.0, 1.0
MOST_VALUES = 1_000_000
DRAWN = 4


def trial(grammar: Grammar, nodes: list[Node], scheme: Scheme) -> dict[str, Any]:
    """As `TrialSerializer` describes it. If time runs out, it keeps the steps that were made."""
    _refuse_unknown_tags(grammar, nodes)
    shape = len(nodes), len(grammar.roles), len(grammar.labels), len(nodes) + 1
    if np.prod(shape) > MOST_VALUES:
        raise LimitError(
            f"{len(nodes)} tagged words are too many to step through: the network would start "
            f"with more than {MOST_VALUES:,} role values"
        )
    network = Network(grammar, nodes, trees=True, seconds=SECONDS)
    until = np.zeros(shape, np.int32)
    until[network.remaining] = 1
    steps: list[dict[str, Any]] = []
    found: dict[str, Any] = {"count": None, "exact": False, "readings": []}
    found |= {"failure": None, "stopped": None}
    try:
        for constraint, removed in network.steps():
            own = constraint and constraint in grammar.constraints
            line = constraint.line if constraint and own else None
            steps.append(
                {"constraint": constraint and constraint.name, "line": line, "removed": removed}
            )
            until[network.remaining] = len(steps) + 1
        if failure := network.failure():
            cause = {"constraint": failure.constraint, "emptied": failure.emptied}
            cause |= {"word": failure.node.end, "form": failure.node.form}
            found |= {"count": "0", "exact": True, "failure": cause}
        else:
            for reading in islice(network.readings(), DRAWN):
                found["readings"].append(_drawn(network, reading, scheme))
            number, found["exact"] = network.count(COUNTING_SECONDS)
            found["count"] = str(max(number, len(found["readings"])))
    except LimitError as error:
        found["stopped"] = str(error)
    roles = [
        {
            "word": node.end,
            "form": node.form,
            "tag": node.tag,
            "role": role,
            "until": {
                label: row.tolist()
                for label, row in zip(grammar.labels, rows, strict=True)
                if row.any()
            },
        }
        for node, of_node in zip(nodes, _by_word(until, nodes), strict=True)
        for role, rows in zip(grammar.roles, of_node, strict=True)
    ]
    return {"steps": steps, "roles": roles, **found}


def _refuse_unknown_tags(grammar: Grammar, nodes: list[Node]) -> None:
    if not nodes:
        raise TreebankError("This sentence has no words yet.")
    for node in nodes:
        if node.tag == "_":
            raise TreebankError(f"Word {node.end} ({node.form}) has no tag yet.")
        if node.tag not in grammar.categories:
            raise TreebankError(
                f"Word {node.end} ({node.form}) has the tag “{node.tag}”, which is not one of: "
                f"{' '.join(grammar.categories)}"
            )


def _by_word(until: Any, nodes: list[Node]) -> Any:
    """Modifiees as word ids, with nil as 0. A word remains while any of its tags does."""
    firsts = np.unique([node.start for node in nodes], return_index=True)[1]
    return np.roll(np.maximum.reduceat(until, [*firsts, len(nodes)], axis=-1), 1, axis=-1)


def _drawn(network: Network, reading: list[RoleValue], scheme: Scheme) -> dict[str, Any]:
    nodes, words, needs = network.nodes, [], []
    for node, role, label, modifiee in reading:
        head = 0 if modifiee is None else nodes[modifiee].end
        if role == network.grammar.roles[0]:
            word = Word(nodes[node].form, head=head, relation=label)
            words.append(scheme.with_tag(word, nodes[node].tag))
        elif head:
            needs.append(f"{nodes[node].form} {role}: {label}-{head}")
    return {"tree": Tree(tuple(words)), "needs": needs}
