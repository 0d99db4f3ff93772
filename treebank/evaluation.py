"""Scores of a parse against a gold treebank: the CoNLL 2018 measures, and the thesis's."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from treebank.errors import TreebankError
from treebank.scheme import Scheme, base_relation, infer_scheme
from treebank.tree import Tree, Word

_ROOT = -1


class Placed(NamedTuple):
    """A word, with the characters that its token covers in the whole file's text."""

    word: Word
    start: int
    end: int
    multiword: bool
    sentence: int
    head: int | None  # an index among all the words, or _ROOT


def evaluate(
    gold: Sequence[Tree], system: Sequence[Tree], scheme: Scheme | None = None
) -> dict[str, float]:
    """Scores in percent. Both sides must have the same characters, however they split them."""
    scheme = scheme or infer_scheme(gold)
    expected, found = _place_both(gold, system, scheme)
    if not expected:
        raise TreebankError("the gold treebank has no words")
    pairs = dict(align_words(expected, found))
    partner: dict[int | None, int] = dict([(_ROOT, _ROOT), *pairs.items()])
    attached = {g for g, s in pairs.items() if partner.get(expected[g].head, "") == found[s].head}

    def agreeing(label: Callable[[Word], str]) -> set[int]:
        return {g for g, s in pairs.items() if label(expected[g].word) == label(found[s].word)}

    def f1(correct: int) -> float:
        return 200 * correct / (len(expected) + len(found))

    tagged = len(agreeing(scheme.tag))
    wrong = [word for g, word in enumerate(expected) if g not in attached]
    rooted = {expected[g].sentence for g in attached if expected[g].head == _ROOT}
    return {
        "Words": f1(len(pairs)),
        "UPOS": f1(len(agreeing(lambda word: word.upos))),
        "XPOS": f1(len(agreeing(lambda word: word.xpos))),
        "Tags": f1(tagged),
        "UAS": f1(len(attached)),
        "LAS": f1(len(attached & agreeing(lambda word: base_relation(word.relation)))),
        "DP": 100 * len(attached) / len(expected),
        "CR": 100 * (len(gold) - len({word.sentence for word in wrong})) / len(gold),
        "RA": 100 * len(rooted) / len(gold),
        "TP": 100 * tagged / len(found),
        "TR": 100 * tagged / len(expected),
        "TF": f1(tagged),
    }


def oracle(
    gold: Sequence[Tree], candidates: Sequence[Sequence[Tree]], scheme: Scheme | None = None
) -> list[Tree]:
    """For each gold sentence, its candidate with the most right heads.

    Ties go to the better UAS, LAS and tags, and then to the earlier candidate.
    """
    if len(gold) != len(candidates):
        raise TreebankError(f"the gold has {len(gold)} sentences, and the system {len(candidates)}")
    scheme = scheme or infer_scheme(gold)

    def merit(expected: Tree, candidate: Tree) -> list[float]:
        scores = evaluate([expected], [candidate], scheme)
        return [scores[name] for name in ("DP", "UAS", "LAS", "TF")]

    chosen = []
    for number, (expected, trees) in enumerate(zip(gold, candidates, strict=True), 1):
        try:
            chosen.append(max(trees, key=partial(merit, expected)) if expected.words else trees[0])
        except TreebankError:
            raise TreebankError(f"sentence {number} has different text in the two") from None
    return chosen


def _place_both(
    gold: Sequence[Tree], system: Sequence[Tree], scheme: Scheme
) -> tuple[list[Placed], list[Placed]]:
    # Editors trim spaces from the ends of lines, so words that stand for one may be missing.
    for ignored in ("", "_") if scheme.space_tag else ("",):
        (expected, text), (found, other) = place_words(gold, ignored), place_words(system, ignored)
        if text == other:
            return expected, found
    at = next(i for i in range(len(text) + 1) if text[i : i + 1] != other[i : i + 1])
    sentence = next((word.sentence for word in expected if word.end > at), len(gold) - 1)
    raise TreebankError(
        f"the two treebanks have different text, from gold sentence {sentence + 1} on: "
        f"the gold has {text[at : at + 20]!r} where the system has {other[at : at + 20]!r}"
    )


def place_words(trees: Sequence[Tree], ignored: str) -> tuple[list[Placed], str]:
    placed: list[Placed] = []
    text = []
    end = 0
    for sentence, tree in enumerate(trees):
        before = len(placed) - 1
        for first, last, row in tree.tokens():
            text.append("".join(row.form.split()).replace(ignored, ""))
            start, end = end, end + len(text[-1])
            for word in tree.words[first - 1 : last]:
                head = None if word.head is None else before + word.head if word.head else _ROOT
                placed.append(Placed(word, start, end, last > first, sentence, head))
    return placed, "".join(text)


def align_words(gold: list[Placed], system: list[Placed]) -> Iterator[tuple[int, int]]:
    """Pair words by their characters, and around multiword tokens by their forms."""
    g = s = 0
    while g < len(gold) and s < len(system):
        one, other = gold[g], system[s]
        if one.multiword or other.multiword:
            end = one.end if one.multiword else other.end
            g += not one.multiword and one.start < other.start
            s += not other.multiword and other.start < one.start
            g_end, s_end = _stretch(gold, system, g, s, end)
            for i, j in _common_forms(gold[g:g_end], system[s:s_end]):
                yield g + i, s + j
            g, s = g_end, s_end
        elif (one.start, one.end) == (other.start, other.end):
            yield g, s
            g, s = g + 1, s + 1
        elif one.start <= other.start and one.start < other.end:  # a space may cover nothing
            g += 1
        else:
            s += 1


def _stretch(gold: list[Placed], system: list[Placed], g: int, s: int, end: int) -> tuple[int, int]:
    """Where a run of overlapping multiword tokens ends, on each side."""

    def within(words: list[Placed], i: int) -> bool:
        return i < len(words) and (
            words[i].start < end if words[i].multiword else words[i].end <= end
        )

    while within(gold, g) or within(system, s):
        if g < len(gold) and (s == len(system) or gold[g].start <= system[s].start):
            word, g = gold[g], g + 1
        else:
            word, s = system[s], s + 1
        if word.multiword:
            end = max(end, word.end)
    return g, s


def _common_forms(gold: list[Placed], system: list[Placed]) -> Iterator[tuple[int, int]]:
    """The longest common subsequence of two runs of words."""
    a, b = ([placed.word.form.lower() for placed in side] for side in (gold, system))
    longest = [[0] * (len(b) + 1) for _ in range(len(a) + 1)]  # of a[i:] and b[j:]
    for i in reversed(range(len(a))):
        for j in reversed(range(len(b))):
            matched = longest[i + 1][j + 1] + (a[i] == b[j])
            longest[i][j] = max(matched, longest[i + 1][j], longest[i][j + 1])
    i = j = 0
    while i < len(a) and j < len(b):
        if a[i] == b[j]:
            yield i, j
            i, j = i + 1, j + 1
        elif longest[i][j] == longest[i + 1][j]:
            i += 1
        else:
            j += 1
