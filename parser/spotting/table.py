"""A whole treebank as one table, with a row for each word and a last one for no word."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

import numpy as np

from parser.core.features import split
from parser.core.kernel import Ints
from parser.core.languages import CLASS_SHIFT, word_list
from parser.core.spelling import word_keys
from treebank import Scheme, Tree

COLUMNS = split("""
    tag, relation, word, classes, lemma, feats, other, prefix, suffix, shape, before, after
""")
TAG, RELATION = 0, 1
NONE = -1


class Table:
    def __init__(self, trees: Sequence[Tree], scheme: Scheme, language: str) -> None:
        words = [word for tree in trees for word in tree.words]
        self.lengths = np.array([len(tree.words) for tree in trees])
        self.starts = np.cumsum(self.lengths) - self.lengths
        self.sentence = np.repeat(np.arange(len(trees)), self.lengths)
        ids = np.array([word.head or 0 for word in words])
        self.heads = np.where(ids > 0, self.starts[self.sentence] + ids - 1, NONE)
        self.tags = sorted({scheme.tag(word) for word in words})
        self.relations = sorted({word.relation for word in words})

        tags = {tag: number for number, tag in enumerate(self.tags)}
        relations = {relation: number for number, relation in enumerate(self.relations)}
        code: defaultdict[str, int] = defaultdict(count().__next__)
        keys, listed = word_keys([word.form for word in words]), word_list(language)
        entries = dict(zip(listed.keys.tolist(), listed.entries.tolist(), strict=True))
        self.rows = np.full((len(words) + 1, len(COLUMNS)), NONE)
        self.rows[:-1] = [
            (
                tags[scheme.tag(word)],
                relations[word.relation],
                key,
                entries.get(key, 0) >> CLASS_SHIFT & 15,
                code[word.lemma],
                code[word.feats],
                # A second tag that only repeats the first would give the answer away.
                code[
                    ""
                    if word.upos == word.xpos
                    else word.upos
                    if scheme.tag_column == "xpos"
                    else word.xpos
                ],
                code[word.form[:3]],
                code[word.form[-2:]],
                word.form[0].isupper() + 2 * word.form[0].isdigit() + 4 * word.form.isascii(),
                words[place - 1].space_after,
                word.space_after,
            )
            for place, (word, key) in enumerate(zip(words, keys.tolist(), strict=True))
        ]

    def __len__(self) -> int:
        return len(self.heads)

    def beside(self, rows: Ints, step: int) -> Ints:
        """The word that many places on from each, within its sentence."""
        other = (rows + step).clip(0, len(self) - 1)
        inside = (
            (rows >= 0) & (other == rows + step) & (self.sentence[other] == self.sentence[rows])
        )
        return np.where(inside, other, NONE)
