"""What is wrong with a tree. A tree with problems is still a tree: it is kept, and flagged."""

from collections.abc import Iterator
from typing import NamedTuple

from treebank.scheme import UD, Scheme
from treebank.tree import Tree


class Problem(NamedTuple):
    word: int | None  # None for the whole sentence
    code: str
    message: str
    blocking: bool = True  # keeps the tree from being marked done


def validate(tree: Tree, scheme: Scheme | None = None) -> list[Problem]:
    """The tree's problems, in word order. Labels are checked only against a scheme."""
    problems = [*_structure(tree), *_tokens(tree), *(_labels(tree, scheme) if scheme else ())]
    return sorted(problems, key=lambda problem: problem.word or 0)


def is_complete(tree: Tree) -> bool:
    """Whether every word has a head, under one root and with no cycle."""
    return next(_structure(tree), None) is None


def _structure(tree: Tree) -> Iterator[Problem]:
    heads = [word.head for word in tree.words]
    if not heads:
        yield Problem(None, "no-words", "The sentence has not been split into words.")
        return
    for word, head in enumerate(heads, 1):
        if head is None:
            yield Problem(word, "no-head", f"{_name(tree, word)} has no head.")
        elif not 0 <= head <= len(heads):
            yield Problem(word, "bad-head", f"{_name(tree, word)} has head {head}: no such word.")
    roots = [word for word, head in enumerate(heads, 1) if head == 0]
    if not roots and None not in heads:
        yield Problem(None, "no-root", "The sentence has no root.")
    for word in roots[1:]:
        message = f"{_name(tree, word)} is a second root, beside {_name(tree, roots[0])}."
        yield Problem(word, "several-roots", message)
    for cycle in _cycles(heads):
        path = " → ".join(map(str, [*cycle, cycle[0]]))
        yield Problem(cycle[0], "cycle", f"{_name(tree, cycle[0])} is in a cycle: {path}.")


def _cycles(heads: list[int | None]) -> Iterator[list[int]]:
    reached_from = [0] * (len(heads) + 1)
    for start in range(1, len(heads) + 1):
        path = []
        word: int | None = start
        while word is not None and 0 < word <= len(heads) and not reached_from[word]:
            reached_from[word] = start
            path.append(word)
            word = heads[word - 1]
        if word in path:
            yield path[path.index(word) :]


def _tokens(tree: Tree) -> Iterator[Problem]:
    end = 0
    for first, last, row in tree.multiword_tokens:
        if first <= end:
            message = f"The multiword token “{row.form}” overlaps the one before it."
            yield Problem(first, "overlapping-tokens", message)
        if row.head is not None or {row.lemma, row.upos, row.xpos, row.relation} != {"_"}:
            message = f"The multiword token “{row.form}” has annotation that belongs on its words."
            yield Problem(first, "annotated-token", message, blocking=False)
        end = max(end, last)


def _labels(tree: Tree, scheme: Scheme) -> Iterator[Problem]:
    for place, word in enumerate(tree.words, 1):
        for kind, label, labels, known in (
            ("tag", scheme.tag(word), scheme.tags, scheme.tag(word) in scheme.tags),
            ("relation", word.relation, scheme.relations, scheme.has_relation(word.relation)),
        ):
            if known or not labels:
                continue
            if label != "_":
                message = f"{_name(tree, place)} has the {kind} “{label}”, which the scheme lacks."
                yield Problem(place, f"unknown-{kind}", message)
            elif kind == "tag" or word.head is not None:
                yield Problem(place, f"no-{kind}", f"{_name(tree, place)} has no {kind}.")
        is_root, root = word.head == 0, scheme.root_relation
        if word.head is not None and word.relation != "_" and is_root != (word.relation == root):
            fault = "is the root, but its relation is not" if is_root else "has a head, yet is a"
            # Only UD forbids it: other schemes may label a root by its function.
            message = f"{_name(tree, place)} {fault} “{root}”."
            yield Problem(place, "root-relation", message, blocking=scheme.name == UD.name)


def _name(tree: Tree, word: int) -> str:
    return f"Word {word} “{tree.words[word - 1].form}”"
