"""Searching, and what it finds."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from treebank.query.corpus import EDGE, EDGE_FEATURES, Corpus, Mask, Rows
from treebank.query.matching import SENTENCE, match
from treebank.query.request import Block, Deadline, RequestError
from treebank.query.syntax import parse_request
from treebank.tree import Tree

MOST_MATCHES = 5_000_000


class Matches:
    """One for each way to bind the pattern's names, in the order of sentences and then of words.

    `sentences` has each match's place in the corpus, and `words` a column of ids for each name.
    """

    def __init__(self, corpus: Corpus, pattern: Block, sentences: Rows, rows: Rows) -> None:
        self._corpus, self._pattern, self._rows = corpus, pattern, rows
        self.names, self.edges, self.sentences = pattern.nodes, pattern.edges, sentences

    def __len__(self) -> int:
        return len(self.sentences)

    def __iter__(self) -> Iterator[tuple[int, dict[str, int]]]:
        for sentence, ids in zip(self.sentences.tolist(), self.words.tolist(), strict=True):
            yield sentence, dict(zip(self.names, ids, strict=True))

    def __getitem__(self, chosen: slice | Mask | Rows) -> "Matches":
        return Matches(self._corpus, self._pattern, self.sentences[chosen], self._rows[chosen])

    @property
    def words(self) -> Rows:
        ids: Rows = self._rows - self._corpus.starts[self.sentences, None]
        return ids

    def values(self, key: str) -> list[str | None]:
        """Each match's value for a key such as `X.upos`, `e.label` or `meta.sent_id`."""
        name, _, feature = key.strip().partition(".")
        if name == "meta" and feature:
            return [self._corpus.comment(each, feature) for each in self.sentences.tolist()]
        if name in self.edges and feature in EDGE_FEATURES:
            name, feature = self.edges[name], EDGE + feature
        elif name not in self.names or not feature or feature.startswith(EDGE):
            known = [*(f"{n}.upos" for n in self.names), *(f"{e}.label" for e in self.edges)]
            raise RequestError(
                f"cannot group by “{key}”; try {', '.join([*known, 'meta.sent_id'])}"
            )
        values, codes = self._corpus.feature(feature)
        return [values[code] for code in codes[self._rows[:, self.names.index(name)]].tolist()]

    def groups(self, keys: Sequence[str]) -> Counter[tuple[str | None, ...]]:
        return Counter(zip(*map(self.values, keys), strict=True))


def search(
    trees: Corpus | Iterable[Tree], request: str, *, among: Mask | None = None, seconds: float = 60
) -> Matches:
    """Match a Grew request. `among` marks the sentences to look in."""
    parsed = parse_request(request)
    corpus = trees if isinstance(trees, Corpus) else Corpus(trees)
    among = np.ones(len(corpus), np.bool_) if among is None else among
    names = [SENTENCE, *parsed.pattern.nodes]
    chunks, size = [np.empty((len(names), 0), np.int32)], 0
    for bound in match(parsed, corpus, among, Deadline(seconds)):
        chunks.append(np.array([bound[name] for name in names], np.int32))
        if (size := size + len(bound[SENTENCE])) > MOST_MATCHES:
            raise RequestError(
                f"the search was stopped at {MOST_MATCHES:,} matches; link its nodes to one another"
            )
    table = np.concatenate(chunks, axis=1)
    # Rows rise with sentences, so the first two names nearly always settle the order.
    keys = table[1:] if len(names) > 1 else table
    leading = keys[0].astype(np.int64) << 32 | keys[min(1, len(keys) - 1)]
    order = np.lexsort([*keys[:1:-1], leading])
    return Matches(corpus, parsed.pattern, table[0].take(order), table[1:].take(order, axis=1).T)
