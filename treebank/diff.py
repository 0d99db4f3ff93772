"""How two trees of a sentence differ, even where they split it into different words."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import accumulate
from typing import NamedTuple

from treebank.tree import Tree

Forms = Sequence[str]
Group = tuple[range, range]  # the indices of old words, and of the new ones that replace them

_CELLS = ("lemma", "upos", "xpos", "feats", "relation", "deps", "misc")


class Change(NamedTuple):
    field: str  # "words", "head", a cell's name, "multiword_tokens", "empty_nodes" or "comments"
    old_words: list[int]
    new_words: list[int]
    old: str
    new: str


def forms_of(tree: Tree) -> list[str]:
    return [word.form for word in tree.words]


def changes(old: Tree, new: Tree) -> Iterator[Change]:
    """In word order. A head counts as changed only if it is now in another stretch of text."""
    before, after = forms_of(old), forms_of(new)
    groups = list(aligned_groups(before, after))
    successors: dict[int | None, Sequence[int | None]] = {None: [None], 0: [0]}
    successors |= {i + 1: _ids(now) for was, now in groups for i in was}
    for was, now in groups:
        ids = _ids(was), _ids(now)
        texts = [before[i] for i in was], [after[i] for i in now]
        if texts[0] != texts[1]:
            yield Change("words", *ids, " | ".join(texts[0]), " | ".join(texts[1]))
        if len(was) == len(now) == 1:
            a, b = old.words[was[0]], new.words[now[0]]
            if b.head not in successors[a.head]:
                yield Change("head", *ids, _head(before, a.head), _head(after, b.head))
            for cell in _CELLS:
                if getattr(a, cell) != getattr(b, cell):
                    yield Change(cell, *ids, getattr(a, cell), getattr(b, cell))
    for (field, earlier), later in zip(_extras(old).items(), _extras(new).values(), strict=True):
        if earlier != later:
            gone = "; ".join(item for item in earlier if item not in later)
            yield Change(field, [], [], gone, "; ".join(i for i in later if i not in earlier))


def follow(word: int, old: Forms, new: Forms) -> int | None:
    """The id among `new` of what was that word of `old`; None if nothing is left of it."""
    was, now = next(group for group in aligned_groups(old, new) if word - 1 in group[0])
    if len(was) == len(now) == 1:
        return now[0] + 1
    owners = [[i + 1 for i in ids for _ in forms[i]] for ids, forms in ((was, old), (now, new))]
    texts = "".join(old[i] for i in was), "".join(new[i] for i in now)
    for i, j, size in SequenceMatcher(None, *texts, autojunk=False).get_matching_blocks():
        for step in range(size):
            if owners[0][i + step] == word:
                return owners[1][j + step]
    return None


def aligned_groups(old: Forms, new: Forms) -> Iterator[Group]:
    blocks = [(0, len(old), 0, len(new))]
    if "".join(old) != "".join(new):
        blocks = [op[1:] for op in SequenceMatcher(None, old, new, autojunk=False).get_opcodes()]
    for i, old_end, j, new_end in blocks:
        if "".join(old[i:old_end]) == "".join(new[j:new_end]):
            ends = {end: k for k, end in enumerate(accumulate(map(len, new[j:new_end])), j + 1)}
            offsets = enumerate(accumulate(map(len, old[i:old_end])), i + 1)
            cuts = [(k, ends[end]) for k, end in offsets if end in ends]
        elif old_end - i == new_end - j:
            cuts = [(i + step, j + step) for step in range(1, old_end - i + 1)]
        else:
            cuts = [(old_end, new_end)]
        for (a, b), (c, d) in zip([(i, j), *cuts], cuts, strict=False):
            yield range(a, c), range(b, d)


def _ids(indices: range) -> list[int]:
    return [index + 1 for index in indices]


def _head(forms: Forms, head: int | None) -> str:
    return "_" if head is None else f"{head} {forms[head - 1]}" if head else "0"


def _extras(tree: Tree) -> dict[str, list[str]]:
    def cells(row: Sequence[object]) -> str:
        return " ".join(cell for cell in row if isinstance(cell, str) and cell != "_")

    return {
        "multiword_tokens": [cells(token.row) for token in tree.multiword_tokens],
        "empty_nodes": [cells(node.row) for node in tree.empty_nodes],
        "comments": list(tree.comments),
    }
