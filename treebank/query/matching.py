"""The matcher. It binds one name after another, for all sentences at once, as a database joins."""

from collections.abc import Iterator

import numpy as np

from treebank.query.corpus import Corpus, Mask, Rows
from treebank.query.request import Block, Deadline, Link, Request

Bindings = dict[str, Rows]  # for each name, a row of the corpus in each partial match
SENTENCE, _ORIGIN = "#sentence", "#origin"
_CHUNK = 1 << 18  # partial matches that are made at a time, which bounds memory


def match(request: Request, corpus: Corpus, among: Mask, deadline: Deadline) -> Iterator[Bindings]:
    """The matches in the sentences `among`, a chunk at a time and in no particular order."""
    pattern = _Join(request.pattern, corpus, deadline)
    filters = [(block.kind, _Join(block, corpus, deadline)) for block in request.filters]
    for bound in pattern.start(among):
        for kind, join in filters:
            extends = np.zeros(len(bound[SENTENCE]), np.bool_)
            for found in join.extend(bound | {_ORIGIN: np.arange(len(extends))}):
                extends[found[_ORIGIN]] = True
            bound = _select(bound, extends == (kind == "with"))
        yield bound


def _select(bound: Bindings, chosen: Mask | Rows) -> Bindings:
    chosen = np.flatnonzero(chosen) if chosen.dtype == np.bool_ else chosen
    return {name: rows.take(chosen) for name, rows in bound.items()}


class _Join:
    def __init__(self, block: Block, corpus: Corpus, deadline: Deadline) -> None:
        self.block, self.corpus, self.deadline = block, corpus, deadline
        self.sentences = np.ones(len(corpus), np.bool_)
        for test in block.sentence:
            self.sentences &= corpus.sentences_passing(test, deadline)
        self.allowed: dict[str, Mask] = {}  # a node that is not here may be any row
        for node, alternatives, of_a_dependent in block.conditions:
            passes = np.zeros(len(corpus.head), np.bool_)
            for tests in alternatives:
                alternative = np.ones_like(passes)
                for test in tests:
                    deadline.left()
                    alternative &= corpus.passing(test, deadline)
                passes |= alternative
            if of_a_dependent:
                governors, passes = corpus.head[passes], np.zeros_like(passes)
                passes[governors] = True
            self.allowed[node] = self.allowed[node] & passes if node in self.allowed else passes
        numbers: dict[str | None, int] = {}
        features = {feature for each in block.comparisons for _, feature in each[:2]}
        self.values = {feature: corpus.comparable(feature, numbers) for feature in features}
        self._candidates: dict[str, Rows] = {}

    def candidates(self, node: str) -> Rows:
        if node not in self._candidates:
            everything = node not in self.allowed
            rows = (
                np.arange(len(self.corpus.head)) if everything else self.allowed[node].nonzero()[0]
            )
            self._candidates[node] = rows
        return self._candidates[node]

    def start(self, among: Mask) -> Iterator[Bindings]:
        if not self.block.nodes:
            return self.extend({SENTENCE: np.flatnonzero(among)})
        # A word has one head but many dependents, so going up from a dependent is cheapest.
        heads = {link.first for link in self.block.links if link.kind.startswith("->")}
        sizes = {n: np.count_nonzero(mask) for n, mask in self.allowed.items()}
        size = len(self.corpus.head)
        first = min(self.block.nodes, key=lambda n: sizes.get(n, size) * (8 if n in heads else 1))
        rows = self.candidates(first)
        bound = {first: rows, SENTENCE: self.corpus.sentence.take(rows)}
        return self.extend(_select(bound, among.take(bound[SENTENCE])))

    def extend(self, bound: Bindings) -> Iterator[Bindings]:
        """All the ways to bind the block's other nodes."""
        if self.block.sentence:
            bound = _select(bound, self.sentences[bound[SENTENCE]])
        done: set[str] = set()
        for node in self.block.nodes:
            if node in bound:
                done.add(node)
                bound = _select(bound, self._holds(bound, node, done, None))
        return self._grow(bound, done)

    def _grow(self, bound: Bindings, done: set[str]) -> Iterator[Bindings]:
        waiting = [node for node in self.block.nodes if node not in done]
        if not waiting:
            yield bound
            return
        # In rising cost: a head or a neighbour, a dependent, an ancestor, any word of the sentence.
        ways: list[tuple[int, str, Link | None]] = [(3, node, None) for node in waiting]
        for link in self.block.links:
            if link.first in waiting and link.second in done and link.kind != "<<":
                ways.append((2 * (link.kind == "->>"), link.first, link))
            elif link.second in waiting and link.first in done and link.kind in ("<", "->"):
                ways.append((int(link.kind == "->"), link.second, link))
        _, node, way = min(ways, key=lambda each: each[0])
        for sources, rows in self._reach(bound, node, way):
            self.deadline.left()
            grown = (bound if sources is None else _select(bound, sources)) | {node: rows}
            grown = _select(grown, self._holds(grown, node, done | {node}, way))
            if len(grown[node]):
                yield from self._grow(grown, done | {node})

    def _reach(
        self, bound: Bindings, node: str, link: Link | None
    ) -> Iterator[tuple[Rows | None, Rows]]:
        """Rows for the node, each with the partial match that it extends (None: one for each)."""
        corpus = self.corpus
        if link is None:
            rows = self.candidates(node)
            yield from _pairs(bound[SENTENCE], corpus.sentence[rows], rows, len(corpus))
        elif link.kind == "<":
            rows = bound[link.second] - 1 if node == link.first else bound[link.first] + 1
            rows = rows.clip(0, len(corpus.head) - 1)  # a row that is clipped is no longer distinct
            inside = np.flatnonzero(corpus.sentence.take(rows) == bound[SENTENCE])
            yield inside, rows[inside]
        elif node == link.second:
            rows = self.candidates(node)
            rows = rows[np.argsort(corpus.head[rows], kind="stable")]
            yield from _pairs(bound[link.first], corpus.head[rows], rows, len(corpus.head))
        elif link.kind == "->":
            yield None, corpus.head.take(bound[link.second])
        else:
            yield from self._ancestors(bound[link.second])

    def _ancestors(self, rows: Rows) -> Iterator[tuple[Rows, Rows]]:
        """Each row's ancestors, each once, even where its heads run into a cycle."""
        sources, cyclic = np.arange(len(rows)), self.corpus.cyclic_rows()
        seen = {i: {int(rows[i])} for i in np.flatnonzero(cyclic[rows]).tolist()}
        while len(rows):
            self.deadline.left()
            rows = self.corpus.head.take(rows)
            going = rows >= 0
            for place in np.flatnonzero(going & cyclic[rows]).tolist() if seen else ():
                going[place] = (row := int(rows[place])) not in seen[sources[place]]
                seen[sources[place]].add(row)
            sources, rows = sources[going], rows[going]
            yield sources, rows

    def _holds(self, bound: Bindings, node: str, done: set[str], followed: Link | None) -> Mask:
        """All that can be checked now that this node is bound."""
        rows = bound[node]
        holds = self.allowed[node].take(rows) if node in self.allowed else np.ones(len(rows), bool)
        for other in done - {node}:
            holds &= rows != bound[other]
        for link in self.block.links:
            if link != followed and node in link[1:] and done.issuperset(link[1:]):
                holds &= self._linked(link.kind, bound[link.first], bound[link.second])
        for (a, a_feature), (b, b_feature), equal in self.block.comparisons:
            if node in (a, b) and done.issuperset((a, b)):
                first, second = self.values[a_feature][bound[a]], self.values[b_feature][bound[b]]
                holds &= (first != 0) & (second != 0) & ((first == second) == equal)
        return holds

    def _linked(self, kind: str, first: Rows, second: Rows) -> Mask:
        holds: Mask
        if kind == "->>":
            holds = np.zeros(len(first), np.bool_)
            for sources, rows in self._ancestors(second):
                holds[sources[rows == first[sources]]] = True
        elif kind == "->":
            holds = self.corpus.head.take(second) == first
        else:
            holds = first + 1 == second if kind == "<" else first < second
        return holds


def _pairs(wanted: Rows, keys: Rows, rows: Rows, size: int) -> Iterator[tuple[Rows, Rows]]:
    """Each place in `wanted` with each row that has its key. The keys are sorted, below `size`."""
    present = np.zeros(size + 1, np.bool_)  # the last is for -1, no head
    present[keys] = True
    sources = np.flatnonzero(present.take(wanted))
    firsts = np.searchsorted(keys, wanted := wanted.take(sources).astype(keys.dtype))
    counts = np.searchsorted(keys, wanted, "right") - firsts
    totals = np.cumsum(counts)
    cuts = np.searchsorted(totals, np.arange(_CHUNK, totals[-1] if len(totals) else 0, _CHUNK))
    for part in np.split(np.arange(len(sources)), cuts):
        sizes = counts[part]
        offsets = np.repeat(firsts[part] - np.cumsum(sizes) + sizes, sizes)
        yield np.repeat(sources[part], sizes), rows[offsets + np.arange(len(offsets))]
