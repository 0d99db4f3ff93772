"""Dependency Insertion Grammar: a treebank's elementary trees (Sudprasert 2010, section 2).

Each word heads exactly one elementary tree:

    Type I    a complement or the root, over its complements   [vt] -> [pper@subj],[ncn@dobj]
    Type II   an adjunct with no complement, under its governor         [ncn] -> [adj@modr]
    Type III  an adjunct under its governor and over its complements
                                                          [vt] -> [prep@modp] -> [ncn@pcomp]
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

from treebank.dig_file import DigFile, WordOrder
from treebank.scheme import Scheme
from treebank.tree import Tree
from treebank.validation import is_complete

TreeType = Literal["I", "II", "III"]


class Slot(NamedTuple):
    """A node without a word, where another elementary tree is inserted."""

    word: int  # the id of the word that fills it in the source tree
    tag: str
    relation: str  # of the arc between it and the head
    position: int  # negative on the head's left: -1 is the nearest of the dependents on that side


class ElementaryTree(NamedTuple):
    word: int  # the head's id
    form: str
    tag: str
    governor: Slot | None
    complements: tuple[Slot, ...]

    @property
    def type(self) -> TreeType:
        return "I" if self.governor is None else "III" if self.complements else "II"

    @property
    def words(self) -> list[int]:
        """The ids of the source words that it covers."""
        slots = [self.governor, *self.complements]
        return sorted([self.word, *(slot.word for slot in slots if slot)])

    @property
    def rule(self) -> str:
        below = ",".join(f"[{slot.tag}@{slot.relation}]" for slot in self.complements)
        if self.governor is None:
            return _levels(f"[{self.tag}]", below)
        return _levels(f"[{self.governor.tag}]", f"[{self.tag}@{self.governor.relation}]", below)

    @property
    def lexical_head(self) -> str:
        return f"{self.form}/{self.tag}"

    @property
    def lexical_rule(self) -> str:
        return lexicalise(self.rule, self.type, self.form)

    @property
    def order(self) -> str:
        """The side of the head that each node is on, laid out like the rule: `0 -> -1,1`."""
        return self._order(1)

    @property
    def exact_order(self) -> str:
        return self._order(None)

    def _order(self, limit: int | None) -> str:
        def position(slot: Slot) -> str:
            return str(max(-limit, min(limit, slot.position)) if limit else slot.position)

        above = position(self.governor) if self.governor else ""
        return _levels(above, "0", ",".join(map(position, self.complements)))


def lexicalise(rule: str, kind: str, form: str) -> str:
    """Put the word before the head's tag in a rule of that type."""
    opening = "[" if kind == "I" else " -> ["
    return rule.replace(opening, f"{opening}{form}/", 1)


def _levels(*levels: str) -> str:
    return " -> ".join(filter(None, levels))


def elementary_trees(tree: Tree, scheme: Scheme) -> list[ElementaryTree]:
    """One for each word, in order. A tree that is not complete has none."""
    if not is_complete(tree):
        return []
    children = tree.children()
    slots: dict[int, Slot] = {}  # each word, as its head sees it
    for head, dependents in enumerate(children):
        left = sum(dependent < head for dependent in dependents)
        for rank, dependent in enumerate(dependents):
            word = tree.words[dependent - 1]
            position = rank - left + (dependent > head)
            slots[dependent] = Slot(dependent, scheme.tag(word), word.relation, position)

    trees = []
    for place, word in enumerate(tree.words, 1):
        governor = None
        if word.head and not scheme.is_complement(word.relation):
            governor = Slot(word.head, slots[word.head].tag, word.relation, -slots[place].position)
        below = (slots[child] for child in children[place])
        complements = tuple(slot for slot in below if scheme.is_complement(slot.relation))
        trees.append(ElementaryTree(place, word.form, slots[place].tag, governor, complements))
    return trees


class Grammar:
    """Elementary trees counted over a treebank, with the sentences that they came from."""

    def __init__(self, scheme: Scheme, *, lexicalised: bool = False, exact: bool = False) -> None:
        self.scheme = scheme
        self.lexicalised = lexicalised
        self.exact = exact
        self.heads: Counter[str] = Counter()
        self.rules: defaultdict[tuple[TreeType, str], Counter[str]] = defaultdict(Counter)
        # rule -> word order -> a sentence id for each use
        self.sources: defaultdict[str, dict[str, list[str]]] = defaultdict(dict)

    def add(self, tree: Tree, sentence_id: str) -> None:
        for found in elementary_trees(tree, self.scheme):
            head = found.lexical_head if self.lexicalised else found.tag
            rule = found.lexical_rule if self.lexicalised else found.rule
            order = found.exact_order if self.exact else found.order
            self.heads[head] += 1
            self.rules[found.type, head][rule] += 1
            self.sources[rule].setdefault(order, []).append(sentence_id)

    def lines(self) -> Iterator[str]:
        """The DIG file of the thesis's figure 22."""
        file = DigFile()
        for (kind, head), rules in sorted(self.rules.items()):
            file.rules[kind, head] = {rule: n / self.heads[head] for rule, n in rules.most_common()}
        for rule, orders in sorted(self.sources.items()):
            total = sum(map(len, orders.values()))
            file.orders[rule] = {
                order: WordOrder(len(ids) / total, tuple(dict.fromkeys(ids)))
                for order, ids in sorted(orders.items(), key=lambda item: -len(item[1]))
            }
        return file.lines()
