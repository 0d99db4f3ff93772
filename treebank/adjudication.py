"""Where several trees of one sentence disagree, and the tree that a set of choices makes.

The sentence is cut into stretches, wherever all the trees end a token. Each tree then answers the
same questions: one for a whole stretch that is split in different ways, and several for each other
word. Answers name words by stretch instead of by id, so those of different trees can be mixed.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from treebank.diff import aligned_groups, follow
from treebank.errors import TreebankError
from treebank.scheme import Scheme
from treebank.tree import EmptyNode, MultiwordToken, Tree, Word

# The cells of a word that one choice settles. A relation only makes sense with its head.
_CELLS = {
    "tag": ("upos", "xpos"),
    "head": ("head", "relation"),
    **{cell: (cell,) for cell in ("lemma", "feats", "deps", "misc", "extra")},
}
KINDS = ("words", *_CELLS, "relation", "tokens", "comments")

_ENHANCED_ARC = re.compile(r"(0|[1-9][0-9]{0,8})(?:\.([1-9][0-9]{0,8}))?(:.*)")


class Option(NamedTuple):
    trees: list[int]  # the indices of those that have it; the ids below are the first one's
    words: list[int]
    head: int | None  # in a disagreement over a head or a relation
    value: str


class Disagreement(NamedTuple):
    kind: str  # one of KINDS; "tokens" is for multiword tokens and empty nodes
    options: list[Option]


class _Question(NamedTuple):
    kind: str
    stretch: int
    offset: int = 0


class _Place(NamedTuple):
    """A word, in terms that hold for every tree."""

    stretch: int
    offset: int | None  # None for the top word of a disputed stretch, however that is split
    forms: tuple[str, ...] = ()  # of the stretch that `offset` counts in


class Adjudication:
    """Of two or more trees of a sentence."""

    def __init__(self, trees: Sequence[Tree], scheme: Scheme) -> None:
        self.trees, self.scheme = trees, scheme
        # For each tree, the ids in each stretch. The first stretch is the root alone.
        self._ids = _stretches(trees, scheme)
        shapes = [
            [_shape(tree, ids) for ids in own] for tree, own in zip(trees, self._ids, strict=True)
        ]
        self._disputed = [len(set(each)) > 1 for each in zip(*shapes, strict=True)]
        self._answers = [dict(self._read(t, ids)) for t, ids in zip(trees, self._ids, strict=True)]
        self._open = [
            question
            for question, answer in self._answers[0].items()
            if any(other[question] != answer for other in self._answers)
        ]

    def disagreements(self) -> list[Disagreement]:
        """In reading order."""
        return [self._describe(question) for question in self._open]

    def merged(self, choices: Sequence[int]) -> Tree:
        """Given the index of the tree to follow in each disagreement.

        Mixed choices may make a cycle, several roots, or a word whose head was left out.
        """
        if len(choices) != len(self._open) or not set(choices) <= set(range(len(self.trees))):
            raise TreebankError(
                f"This takes {len(self._open)} choices, each from 0 to {len(self.trees) - 1}."
            )
        chosen = dict(zip(self._open, choices, strict=True))
        answers = {q: self._answers[chosen.get(q, 0)][q] for q in self._answers[0]}
        parts = []
        for stretch, ids in enumerate(self._ids[0]):
            if self._disputed[stretch]:
                parts.append(answers[_Question("words", stretch)])
                continue
            words = [_word(answers, stretch, offset) for offset in range(len(ids) * bool(stretch))]
            parts.append((words, *answers[_Question("tokens", stretch)]))
        tree = _assemble(parts)
        comments, columns = answers[_Question("comments", 0)]
        lines = tuple(self._text_line(tree) if line is None else line for line in comments)
        return Tree(tree.words, lines, tree.multiword_tokens, tree.empty_nodes, columns)

    def _read(self, tree: Tree, stretches: list[range]) -> Iterator[tuple[_Question, Any]]:
        places: dict[int | None, _Place] = {}
        for stretch, ids in enumerate(stretches):
            forms = _shape(tree, ids)[0]
            places |= {word: _Place(stretch, word - ids.start, forms) for word in ids}
            if self._disputed[stretch] and ids:
                top = next((i for i in ids if tree.words[i - 1].head not in ids), ids[0])
                places[top] = _Place(stretch, None)
        known = {(word, 0) for word in places} | {node[:2] for node in tree.empty_nodes}

        def arc(item: str) -> Any:
            found = _ENHANCED_ARC.fullmatch(item)
            if not found or (node := (int(found[1]), int(found[2] or 0))) not in known:
                return item
            return places[node[0]], node[1], found[3]

        def loosened(row: Word) -> dict[str, Any]:
            arcs = [arc(item) for item in row.deps.split("|")]
            return row._asdict() | {"head": places.get(row.head), "deps": arcs}

        for stretch, ids in enumerate(stretches):
            words = [loosened(tree.words[word - 1]) for word in ids if word]
            tokens = [
                (first - ids.start, last - ids.start, row)
                for first, last, row in tree.multiword_tokens
                if first in ids
            ]
            nodes = [
                (after - ids.start, number, loosened(row))
                for after, number, row in tree.empty_nodes
                if after in ids
            ]
            if self._disputed[stretch]:
                yield _Question("words", stretch), (words, tokens, nodes)
                continue
            for offset, word in enumerate(words):
                for kind, cells in (_CELLS | {"form": ("form",)}).items():
                    yield _Question(kind, stretch, offset), {cell: word[cell] for cell in cells}
            yield _Question("tokens", stretch), (tokens, nodes)
        # A text that only spells the words follows them, so it is nothing to disagree about.
        spelt = self._text_line(tree)
        comments = [None if line == spelt else line for line in tree.comments]
        yield _Question("comments", 0), (comments, tree.columns)

    def _text_line(self, tree: Tree) -> str:
        return f"# text = {self.scheme.text(tree)}"

    def _describe(self, question: _Question) -> Disagreement:
        answers = [each[question] for each in self._answers]
        kind = question.kind
        if kind == "head" and all(each["head"] == answers[0]["head"] for each in answers):
            kind = "relation"
        options = []
        for index, answer in enumerate(answers):
            sharing = [other for other, theirs in enumerate(answers) if theirs == answer]
            if sharing[0] == index:
                tree, ids = self.trees[index], self._ids[index][question.stretch]
                if question.kind in _CELLS:
                    ids = ids[question.offset : question.offset + 1]
                head = tree.words[ids[0] - 1].head if question.kind == "head" else None
                value = self._value(question.kind, tree, ids)
                options.append(Option(sharing, [word for word in ids if word], head, value))
        return Disagreement(kind, options)

    def _value(self, kind: str, tree: Tree, ids: range) -> str:
        words = [tree.words[word - 1] for word in ids if word]
        match kind:
            case "words":
                return " | ".join(word.form for word in words)
            case "tag":
                tags = dict.fromkeys([words[0].upos, words[0].xpos])
                return " ".join(tag for tag in tags if tag != "_")
            case "head":
                return words[0].relation
            case "extra":
                return " ".join(words[0].extra)
            case "tokens":
                rows = [x[2] for x in (*tree.multiword_tokens, *tree.empty_nodes) if x[0] in ids]
                cells = ([c for c in row if isinstance(c, str) and c != "_"] for row in rows)
                return "; ".join(map(" ".join, cells))
            case "comments":
                own = (c for c in tree.comments if any(c not in t.comments for t in self.trees))
                return "\n".join(own)
        return str(getattr(words[0], kind))


def _stretches(trees: Sequence[Tree], scheme: Scheme) -> list[list[range]]:
    space = "_" if scheme.space_tag else ""  # as a space is spelt where it is a word
    tokens = [list(tree.tokens()) for tree in trees]
    forms = [[re.sub(r"\s", space, t.row.form) or " " for t in own] for own in tokens]
    # For each tree: where it ends a token, by the place at which the first tree ends one.
    ends: list[dict[int, list[int]]] = []
    for own in forms:
        ends.append({0: [0]})
        for theirs, ours in aligned_groups(forms[0], own):
            ends[-1].setdefault(theirs.stop, []).append(ours.stop)
    shared = [end for end in ends[0] if all(end in own for own in ends)]
    # The first and the last differ where a tree has words that the first tree lacks.
    cuts = dict.fromkeys(tuple(own[end][i] for own in ends) for end in shared for i in (0, -1))
    stretches = []
    for index, tree in enumerate(trees):
        starts = [*(token.first for token in tokens[index]), len(tree.words) + 1]
        edges = [0, *(starts[cut[index]] for cut in cuts)]
        stretches.append([range(start, end) for start, end in pairwise(edges)])
    return stretches


def _shape(tree: Tree, ids: range) -> tuple[tuple[str, ...], tuple[tuple[int, int], ...]]:
    """How a stretch is split into words and tokens."""
    tokens = (token for token in tree.multiword_tokens if token.first in ids)
    return (
        tuple(tree.words[word - 1].form for word in ids if word),
        tuple((first - ids.start, last - ids.start) for first, last, _ in tokens),
    )


def _word(answers: dict[_Question, Any], stretch: int, offset: int) -> dict[str, Any]:
    groups = (answers[_Question(kind, stretch, offset)] for kind in ("form", *_CELLS))
    return {cell: value for group in groups for cell, value in group.items()}


def _assemble(parts: Sequence[Any]) -> Tree:
    """Give ids again to the words, multiword tokens and empty nodes of each stretch."""
    starts = [0, *accumulate((len(words) for words, _, _ in parts[1:]), initial=1)]
    nodes = {
        (start + after, number): row
        for start, (_, _, own) in zip(starts, parts, strict=False)
        for after, number, row in own
    }

    def id_of(place: _Place | None) -> int | None:
        if place is None or place.stretch == 0:
            return None if place is None else 0
        start, words = starts[place.stretch], parts[place.stretch][0]
        forms = tuple(word["form"] for word in words)
        if place.offset is not None and forms == place.forms:
            return start + place.offset
        if place.offset is not None and (found := follow(place.offset + 1, place.forms, forms)):
            return start + found - 1
        inside = [word["head"] and word["head"].stretch == place.stretch for word in words]
        return (
            start + next((i for i, under in enumerate(inside) if not under), 0) if words else None
        )

    def arc(item: Any) -> str | None:
        if isinstance(item, str):
            return item
        place, number, relation = item
        word = id_of(place)
        if word is None or (number and (word, number) not in nodes):
            return None
        return f"{word}{f'.{number}' * bool(number)}{relation}"

    def row(cells: dict[str, Any]) -> Word:
        deps = "|".join(filter(None, map(arc, cells["deps"]))) or "_"
        return Word(**cells)._replace(head=id_of(cells["head"]), deps=deps)

    return Tree(
        tuple(row(cells) for words, _, _ in parts for cells in words),
        multiword_tokens=tuple(
            MultiwordToken(start + first, start + last, cells)
            for start, (_, tokens, _) in zip(starts, parts, strict=False)
            for first, last, cells in tokens
        ),
        empty_nodes=tuple(EmptyNode(*node, row(cells)) for node, cells in nodes.items()),
    )
