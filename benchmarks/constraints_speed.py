"""Filtering under the UD starter grammar, against plain Python, and checking finished trees."""

import resource
import statistics
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

from benchmarks.constraints import starter
from benchmarks.public_data import trees_of
from benchmarks.timing import fastest
from parser.cdg import Grammar, Network, Node, check
from parser.cdg.formulas import Formula
from parser.word_graph import nodes_of
from treebank import NAIST, UD

Value = tuple[int, str, int | None]  # position, label, modifiee
Closure = Callable[[Value, Value], Any]


def closure(formula: Formula, tags: dict[int | None, str | None]) -> Closure:
    """For what the UD starter uses: one role, and no words or features."""
    parts, text = [closure(part, tags) for part in formula.parts], formula.text
    first, last = (parts[0], parts[-1]) if parts else (max, max)
    match formula.operator:
        case "and" | "or":
            for part in parts[1:]:
                first = joined(formula.operator, first, part)
            return first
        case "not":
            return lambda x, y: not first(x, y)
        case "eq" if formula.parts[1].operator == "symbol":
            symbol = formula.parts[1].text
            return lambda x, y: first(x, y) == symbol
        case "eq":
            return lambda x, y: first(x, y) == last(x, y)
        case "lt":
            return lambda x, y: bool((a := first(x, y)) and (b := last(x, y)) and a < b)
        case "elt":
            members = {part.text for part in formula.parts[1:]}
            return lambda x, y: first(x, y) in members
        case "cat":
            return lambda x, y: tags[first(x, y)]
        case "pos" | "variable" | "lab" | "mod":
            field = {"lab": 1, "mod": 2}.get(formula.operator, 0)
            return (lambda x, y: x[field]) if text == "x" else (lambda x, y: y[field])
        case "symbol" | "nil":
            return lambda x, y: text or None
    raise ValueError(f"the reference has no {formula.operator}")


def joined(operator: str, first: Closure, second: Closure) -> Closure:
    if operator == "and":
        return lambda x, y: first(x, y) and second(x, y)
    return lambda x, y: first(x, y) or second(x, y)


def reference(grammar: Grammar, nodes: list[Node]) -> set[Value]:
    """AC-3. It builds no matrices, and stops at the first value that supports another."""
    tags: dict[int | None, str | None] = {None: None, **{node.end: node.tag for node in nodes}}
    tests = [closure(each.formula, tags) for each in grammar.constraints]
    binary = [test for test, each in zip(tests, grammar.constraints, strict=True) if each.is_binary]
    domains = {}
    for node in nodes:
        labels = grammar.labels_for(node.tag, "governor")
        values = [(node.end, label, mod) for label in labels for mod in tags]
        domains[node.end] = [x for x in values if all(test(x, x) for test in tests)]

    def supported(x: Value, others: list[Value]) -> bool:
        for y in others:
            for test in binary:
                if not (test(x, y) and test(y, x)):
                    break
            else:
                return True
        return False

    queue = deque((i, j) for i in domains for j in domains if i != j)
    waiting = set(queue)
    while queue:
        i, j = arc = queue.popleft()
        waiting.remove(arc)
        kept = [x for x in domains[i] if supported(x, domains[j])]
        if len(kept) < len(domains[i]):
            domains[i] = kept
            again = [(k, i) for k in domains if k not in (i, j) and (k, i) not in waiting]
            queue += again
            waiting.update(again)
    return {value for values in domains.values() for value in values}


def filtering() -> None:
    grammar = starter(UD)
    tree = next(tree for tree in trees_of("th_tud-ud-dev") if len(tree.words) == 30)
    nodes = nodes_of(tree, UD)
    left = {
        (value.node + 1, value.label, None if value.modifiee is None else value.modifiee + 1)
        for value in Network(grammar, nodes).parsed().values()
    }
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**10
    assert left == reference(grammar, nodes)
    ours, plain = fastest(
        lambda: Network(grammar, nodes).parsed(), lambda: reference(grammar, nodes), runs=3
    )
    print(f"{tree.sent_id}: {len(left):,} values left, in {ours:.3f} s; process peak {peak:.0f} MB")
    print(f"  plain Python takes {plain:.2f} s, {plain / ours:.0f} times as long", flush=True)


def checking() -> None:
    for name, scheme in (("th_tud-ud-dev", UD), ("naist-dev", NAIST)):
        checked, times = partial(check, starter(scheme), scheme=scheme), []
        for tree in trees_of(name):
            began = time.process_time()
            checked(tree)
            times.append(1000 * (time.process_time() - began))
        print(f"{name}: median check {statistics.median(times):.1f} ms, longest {max(times):.1f}")


if __name__ == "__main__":
    filtering()
    checking()
