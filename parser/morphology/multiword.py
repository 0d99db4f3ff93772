"""Multiword tokens in raw text: which written tokens stand for several words."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from parser.core.fields import Fields
from treebank import MultiwordToken, Tree, Word


@dataclass(frozen=True)
class Expansions:
    """Empty for a treebank without multiword tokens."""

    # The words that each seen token, and each beginning and ending, usually stands for.
    tokens: dict[str, list[str]] = field(default_factory=dict)
    prefixes: dict[str, list[str]] = field(default_factory=dict)
    suffixes: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def of(cls, trees: Sequence[Tree]) -> Self:
        if not any(tree.multiword_tokens for tree in trees):
            return cls()
        seen: defaultdict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
        for tree in trees:
            for first, last, row in tree.tokens():
                seen[row.form][tuple(word.form for word in tree.words[first - 1 : last])] += 1
        tokens = {form: list(counts.most_common(1)[0][0]) for form, counts in seen.items()}
        mirrored = {form[::-1]: _mirror(words) for form, words in tokens.items()}
        suffixes = {end[::-1]: _mirror(words) for end, words in _prefixes(mirrored).items()}
        for word in {word for words in tokens.values() for word in words}:
            tokens.setdefault(word, [word])
        return cls(tokens, _prefixes(tokens), suffixes)

    def to_fields(self) -> dict[str, Any]:
        return {"tokens": self.tokens, "prefixes": self.prefixes, "suffixes": self.suffixes}

    @classmethod
    def from_fields(cls, fields: Fields) -> Self:
        def table(name: str) -> dict[str, list[str]]:
            words_of: dict[str, list[str]] = fields.value(name, dict[str, list[str]])
            fields.require(all(words and all(words) for words in words_of.values()), name)
            return words_of

        return cls(table("tokens"), table("prefixes"), table("suffixes"))

    def words(self, token: str) -> list[str]:
        if token in self.tokens:
            return self.tokens[token]
        for size in range(min(len(token) - 2, 6), 0, -1):
            if token[:size] in self.prefixes:
                return [*self.prefixes[token[:size]], token[size:]]
            if token[-size:] in self.suffixes:
                return [token[:-size], *self.suffixes[token[-size:]]]
        return [token]

    def expand(self, tree: Tree) -> Tree:
        """The tree's words alone, with each token that stands for several replaced by them."""
        if not self.tokens:
            return tree
        words: list[Word] = []
        tokens = []
        for word in tree.words:
            row, forms = Word(word.form, misc=word.misc), self.words(word.form)
            if len(forms) > 1:
                tokens.append(MultiwordToken(len(words) + 1, len(words) + len(forms), row))
            words.extend(map(Word, forms) if len(forms) > 1 else [row])
        return replace(tree, words=tuple(words), multiword_tokens=tuple(tokens))


def _mirror(words: list[str]) -> list[str]:
    return [word[::-1] for word in reversed(words)]


def _prefixes(tokens: dict[str, list[str]]) -> dict[str, list[str]]:
    """The beginnings that are split off the same way in most of the tokens that have them."""
    splits: Counter[tuple[str, tuple[str, ...]]] = Counter()
    beginnings = Counter(form[:size] for form in tokens for size in range(1, len(form)))
    for form, (*parts, last) in tokens.items():
        if parts and form.endswith(last) and form != last:
            splits[form.removesuffix(last), tuple(parts)] += 1
    return {
        prefix: list(parts)
        for (prefix, parts), count in splits.items()
        if count > 2 and 2 * count > beginnings[prefix]
    }
