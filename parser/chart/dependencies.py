"""Filters on the dependency trees that a forest implies: given arcs, and valency."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from parser.chart.productions import Production
from parser.word_graph import Node
from treebank import Scheme, Tree, TreebankError, elementary_trees
from treebank.scheme import base_relation

Frame = tuple[str, ...]  # a word's complements' relations, sorted
LEAST_USES = 3  # of a word, before its frames in a treebank are taken to be all that it has


class Keeping:
    """The trees that have some given arcs. A word is known by its start; the root's head is -1."""

    def __init__(
        self, nodes: Sequence[Node], heads: Mapping[int, int], relations: Mapping[int, str]
    ) -> None:
        self._nodes, self._heads, self._relations = nodes, heads, relations
        self._named = {*heads, *heads.values(), *relations}

    def word(self, node: int) -> tuple[int | None, int | None]:
        """The head word, and the head that earlier daughters want. -2 is any unnamed word."""
        start = self._nodes[node].start
        return start if start in self._named else -2, None

    def extend(self, production: Production, dot: int, left: Any, last: Any) -> Any:
        (head, wanted), word = left or (None, None), last[0]
        if dot - 1 == production.head:
            return (word, None) if wanted in (None, word) else None
        relation = production.relations[dot - 1]
        if (given := self._relations.get(word, relation)) != relation and base_relation(
            given
        ) != relation:
            return None
        fixed = wanted if head is None else head
        if word not in self._heads:
            return head, wanted
        if fixed not in (None, self._heads[word]):
            return None
        return head, self._heads[word] if head is None else None

    def accepts(self, state: Any) -> bool:
        return self._heads.get(state[0], -1) == -1 and state[0] not in self._relations


@dataclass(frozen=True)
class Valencies:
    """The frames that words may have. A word that is not listed may have any."""

    frames: Mapping[tuple[str, str], frozenset[Frame]]  # by form and tag; "" is any tag
    complements: frozenset[str]
    of_adjuncts: bool = True  # whether a word's frames also hold where it is an adjunct

    @classmethod
    def of_trees(cls, trees: Iterable[Tree], scheme: Scheme) -> Self:
        """From their Type-I elementary trees, which are those of complements and roots."""
        seen: defaultdict[tuple[str, str], Counter[Frame]] = defaultdict(Counter)
        for each in (each for tree in trees for each in elementary_trees(tree, scheme)):
            if each.type == "I":
                frame = sorted(base_relation(slot.relation) for slot in each.complements)
                seen[each.form, each.tag][tuple(frame)] += 1
        frames = {word: frozenset(n) for word, n in seen.items() if n.total() >= LEAST_USES}
        return cls(frames, frozenset(map(base_relation, scheme.complements)), of_adjuncts=False)


def read_valencies(text: str, name: str = "", scheme: Scheme | None = None) -> Valencies:
    """A frame a line: `word` or `word/tag`, then its complements' relations, or `-` for none."""
    frames = defaultdict(set)
    for number, line in enumerate(text.replace("\ufeff", "").splitlines(), 1):
        if not line.strip(" \t,;") or line.lstrip().startswith(("#", "%")):
            continue
        # With tabs, a word may have spaces or commas in it.
        word, *rest = re.split(
            "\t" if "\t" in line.strip() else r"(?<=.)[\s,;]", line.strip(), maxsplit=1
        )
        relations = [base_relation(each) for each in re.split(r"[\s,;]+", "".join(rest)) if each]
        if not relations:
            raise TreebankError("expected a word, then its relations or -", name, number, line)
        for relation in set(relations) - {"-"} if scheme else ():
            if scheme and not scheme.has_relation(relation):
                raise TreebankError(
                    f'"{relation}" is not a relation of the scheme', name, number, line
                )
        form, _, tag = word.strip().rpartition("/")
        key = (form, tag) if form and tag else (word.strip(), "")
        frames[key].add(tuple(sorted(each for each in relations if each != "-")))
    if not frames:
        raise TreebankError("the lexicon has no frame, such as: eat/vt subj dobj", name)
    named = {relation for each in frames.values() for frame in each for relation in frame}
    complements = frozenset(named | set(map(base_relation, scheme.complements if scheme else ())))
    return Valencies({word: frozenset(each) for word, each in frames.items()}, complements)


class Valency:
    """A state is the head word's frames (None for any), and the complements found so far."""

    def __init__(self, valencies: Valencies, nodes: Sequence[Node], whole: bool = True) -> None:
        self._valencies, self._nodes, self._whole = valencies, nodes, whole
        self._most = max((len(f) for each in valencies.frames.values() for f in each), default=0)

    def word(self, node: int) -> tuple[frozenset[Frame] | None, Frame]:
        word, frames = self._nodes[node], self._valencies.frames
        keys = [(form, tag) for form in (word.form, word.lemma) for tag in (word.tag, "")]
        return next((frames[key] for key in keys if key in frames and key[0] != "_"), None), ()

    def extend(self, production: Production, dot: int, left: Any, last: Any) -> Any:
        frames, found = left or (None, ())
        if dot - 1 == production.head:
            frames, found = last[0], found + last[1]
        else:
            relation = base_relation(production.relations[dot - 1])
            is_complement = relation in self._valencies.complements
            if (is_complement or self._valencies.of_adjuncts) and not _is_full(last):
                return None
            found += (relation,) * is_complement
        if frames is None and dot > production.head:
            return None, ()
        return frames, tuple(sorted(found))[: self._most + 1]  # any more are as bad

    def accepts(self, state: Any) -> bool:
        return _is_full(state) or not self._whole


def _is_full(state: tuple[frozenset[Frame] | None, Frame]) -> bool:
    return state[0] is None or state[1] in state[0]
