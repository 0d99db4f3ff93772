"""Signs of error that need no model. Each adds its weight to a word's score."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from treebank import Scheme, Tree, elementary_trees, validate
from treebank.scheme_rules import breaches
from treebank.spelling import fold

Kind = Literal["tag", "head", "relation", "scheme", "rejected", "rare", "variation", "segmentation"]
Place = tuple[int, int]  # a tree's index, and a word's id
EXAMPLES = 3
MAJORITY = 3  # how many times commoner the usual analysis must be
COMMON_TAG = 100  # uses, among which a rule that is seen once is rare


class Fix(NamedTuple):
    """`merge` joins the word with the next, and `split` divides it after `value` characters."""

    word: int
    change: Literal["tag", "head", "relation", "merge", "split"]
    value: str | int | None


class Finding(NamedTuple):
    place: Place
    kind: Kind
    weight: float
    reason: str
    fix: Fix | None = None
    usual: str = ""
    examples: tuple[Place, ...] = ()


def against_the_scheme(trees: Sequence[Tree], scheme: Scheme) -> Iterator[Finding]:
    for index, tree in enumerate(trees):
        for problem in validate(tree, scheme):
            if tree.words and not problem.code.startswith("no-"):  # unfinished is not wrong
                yield Finding((index, problem.word or 1), "scheme", 5.0, problem.message)
        for word, message, head_tag in breaches(tree, scheme):
            fix = Fix(tree.words[word - 1].head or 0, "tag", head_tag) if head_tag else None
            yield Finding((index, word), "scheme", 4.0 if fix else 1.5, message, fix)


def against_the_grammar(
    trees: Sequence[Tree], scheme: Scheme, rejected: Collection[str]
) -> Iterator[Finding]:
    uses: Counter[str] = Counter()
    first_use: dict[str, tuple[Place, str]] = {}
    tags: Counter[str] = Counter()
    for index, tree in enumerate(trees):
        for each in elementary_trees(tree, scheme):
            rule = each.rule
            uses[rule] += 1
            tags[each.tag] += 1
            first_use.setdefault(rule, ((index, each.word), each.tag))
            if rejected and (rule in rejected or (rule := each.lexical_rule) in rejected):
                reason = f"The rule {rule} was marked wrong."
                yield Finding((index, each.word), "rejected", 20.0, reason)
    for rule, (place, tag) in first_use.items():
        if uses[rule] == 1 and tags[tag] >= COMMON_TAG:
            yield Finding(place, "rare", 0.3, f"The rule {rule} occurs nowhere else.")


def annotated_differently(trees: Sequence[Tree]) -> Iterator[Finding]:
    """Two neighbouring words that are linked one way here, and mostly another way elsewhere."""
    seen: defaultdict[tuple[str, str], defaultdict[tuple[int, str], list[Place]]]
    seen = defaultdict(lambda: defaultdict(list))
    for index, tree in enumerate(trees):
        for left, (a, b) in enumerate(pairwise(tree.words), 1):
            if a.head == left + 1 or b.head == left:
                side, dependent = (0, a) if a.head == left + 1 else (1, b)
                seen[fold(a.form), fold(b.form)][side, dependent.relation].append(
                    (index, left + side)
                )
    for (a_form, b_form), analyses in seen.items():
        (side, relation), usual = max(analyses.items(), key=lambda item: len(item[1]))
        for (own_side, _), places in analyses.items():
            for place in places if len(usual) >= MAJORITY * len(places) else ():
                yield Finding(
                    place,
                    "variation",
                    0.7,
                    f"“{a_form} {b_form}” is annotated differently elsewhere.",
                    Fix(place[1], "relation", relation) if own_side == side else None,
                    f"“{(a_form, b_form)[side]}” is its {relation} {len(usual):,} times.",
                    tuple(usual[:EXAMPLES]),
                )


def segmented_differently(trees: Sequence[Tree], scheme: Scheme) -> Iterator[Finding]:
    """The same characters as one word and as two. Only words written together count."""
    whole: defaultdict[str, list[Place]] = defaultdict(list)
    parted: defaultdict[tuple[str, str], list[Place]] = defaultdict(list)
    for index, tree in enumerate(trees):
        if tree.multiword_tokens:
            continue
        for number, word in enumerate(tree.words, 1):
            whole[word.form].append((index, number))
        for number, (a, b) in enumerate(pairwise(tree.words), 1):
            if scheme.space_tag or not a.space_after:
                parted[a.form, b.form].append((index, number))
    for (first, second), as_two in parted.items():
        as_one = whole.get(form := first + second, [])
        if as_one and len(as_one) >= MAJORITY * len(as_two):
            reason, usual = f"“{form}” is two words here.", f"It is one word {len(as_one):,} times."
            for place in as_two:
                fix = Fix(place[1], "merge", None)
                yield Finding(
                    place, "segmentation", 1.0, reason, fix, usual, tuple(as_one[:EXAMPLES])
                )
        elif as_one and len(as_two) >= MAJORITY * len(as_one):
            reason, usual = (
                f"“{form}” is one word here.",
                f"It is “{first} {second}” {len(as_two):,} times.",
            )
            for place in as_one:
                fix = Fix(place[1], "split", len(first))
                yield Finding(
                    place, "segmentation", 1.0, reason, fix, usual, tuple(as_two[:EXAMPLES])
                )
