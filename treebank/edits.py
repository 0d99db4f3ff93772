"""Splitting a sentence in two, and joining two into one. Neither invents an arc between words."""

import re
from collections.abc import Callable
from dataclasses import replace

from treebank.errors import TreebankError
from treebank.scheme import Scheme
from treebank.tree import EmptyNode, MultiwordToken, Tree, Word

Node = tuple[int, int]  # a word is (id, 0), and an empty node (after, number)
Move = Callable[[Node], Node | None]

_ENHANCED_ARC = re.compile(r"(\d{1,9})(?:\.(\d{1,9}))?(:.*)")
_NEW_PARAGRAPH = "NewPar=Yes"


def split_sentence(
    tree: Tree, after: int, scheme: Scheme, sent_id: str | None = None
) -> tuple[Tree, Tree]:
    """The words up to `after`, which keep the comments, and the rest, named `sent_id`.

    The half without the root gets the head of its largest subtree as one. Any other word whose
    head is across the cut is left without a head.
    """
    if not 0 < after < len(tree.words):
        raise TreebankError("A split needs at least one word on each side.")
    for token in tree.multiword_tokens:
        if token.first <= after < token.last:
            raise TreebankError(f"That would split the multiword token “{token.row.form}”.")
    first = _moved(tree, lambda node: node if node[0] <= after else None)
    second = _moved(tree, lambda node: (node[0] - after, node[1]) if node[0] > after else None)
    second = _with_paragraph_as_comment(replace(second, comments=()))
    if any(word.head == 0 for word in tree.words):
        enhanced = any(word.deps != "_" for word in tree.words)
        first, second = (_rooted(half, scheme, enhanced) for half in (first, second))
    second = second.with_comment("sent_id", sent_id)
    if (text := tree.comment("text")) is not None:
        texts = _cut_text(text, first, scheme) or (scheme.text(first), scheme.text(second))
        first, second = first.with_comment("text", texts[0]), second.with_comment("text", texts[1])
    return first, second


def join_sentences(first: Tree, second: Tree, scheme: Scheme) -> Tree:
    """One sentence, under the first one's sent_id. The second root is left without a head."""
    if any(_opens(line, "newdoc") for line in second.comments):
        raise TreebankError("The next sentence starts another document.")
    if first.columns != second.columns:
        raise TreebankError("The two sentences have different columns.")
    length = len(first.words)
    trailing = sum(node.after == length for node in first.empty_nodes)
    rest = _moved(
        second,
        lambda node: (node[0] + length, node[1] + trailing * (node[0] == 0)),
        keep_root=all(word.head != 0 for word in first.words),
    )
    joined = Tree(
        first.words + rest.words,
        first.comments,
        first.multiword_tokens + rest.multiword_tokens,
        first.empty_nodes + rest.empty_nodes,
        first.columns,
    )
    for line in second.comments:
        joined = _with_later_comment(joined, line, length + 1)
    if first.comment("text") is None and second.comment("text") is None:
        return joined
    if scheme.space_tag is not None:
        return joined.with_comment("text", scheme.text(joined))
    gap = " " * list(first.tokens())[-1].row.space_after
    return joined.with_comment("text", scheme.raw_text(first) + gap + scheme.raw_text(second))


def _moved(tree: Tree, move: Move, keep_root: bool = True) -> Tree:
    """Renumber the nodes. Those that `move` drops take their arcs with them."""

    def place(word: int) -> int | None:
        return node[0] if (node := move((word, 0))) else None

    def arc(item: str) -> str | None:
        if not (found := _ENHANCED_ARC.fullmatch(item)):
            return item
        head = int(found[1]), int(found[2] or 0)
        if head == (0, 0):
            return item if keep_root else None
        node = move(head)
        return f"{node[0]}{f'.{node[1]}' * (node[1] > 0)}{found[3]}" if node else None

    def row(word: Word) -> Word:
        word = word._replace(deps="|".join(filter(None, map(arc, word.deps.split("|")))) or "_")
        if word.head == 0 and not keep_root:
            return word._replace(head=None, relation="_")
        return word._replace(head=place(word.head)) if word.head else word

    return replace(
        tree,
        words=tuple(row(word) for at, word in enumerate(tree.words, 1) if place(at)),
        multiword_tokens=tuple(
            MultiwordToken(start, start + last - first, row(cells))
            for first, last, cells in tree.multiword_tokens
            if (start := place(first))
        ),
        empty_nodes=tuple(
            EmptyNode(*node, row(cells))
            for after, number, cells in tree.empty_nodes
            if (node := move((after, number)))
        ),
    )


def _rooted(tree: Tree, scheme: Scheme, enhanced: bool) -> Tree:
    children = tree.children()
    loose = [at for at, word in enumerate(tree.words, 1) if word.head is None]
    if children[0] or not loose:
        return tree

    def weight(top: int) -> tuple[int, bool]:
        subtree = [top]
        for word in subtree:
            subtree += children[word]
        return len(subtree), not scheme.is_space(tree.words[top - 1])

    root, words = max(loose, key=weight), list(tree.words)
    word = words[root - 1]._replace(head=0, relation=scheme.root_relation)
    if enhanced and not any(item.startswith("0:") for item in word.deps.split("|")):
        word = word._replace(deps=f"0:{scheme.root_relation}|{word.deps}".removesuffix("|_"))
    words[root - 1] = word
    return tree.with_words(words)


def _cut_text(text: str, first: Tree, scheme: Scheme) -> tuple[str, str] | None:
    """Keeps spacing that the words do not record. None if the text does not spell them."""
    if scheme.space_tag is not None:
        return None
    rest = text
    for token in first.tokens():
        if not rest.startswith(token.row.form):
            return None
        rest = rest.removeprefix(token.row.form).lstrip()
    return (text.removesuffix(rest).rstrip(), rest) if rest else None


def _opens(line: str, unit: str) -> bool:
    return line[1:].split()[:1] == [unit]


def _with_later_comment(tree: Tree, line: str, start: int) -> Tree:
    """Add a comment of the sentence that now begins at word `start`."""
    key, _, value = (part.strip() for part in line[1:].partition("="))
    if _opens(line, "newpar"):
        return _with_misc(tree, start, lambda items: [_NEW_PARAGRAPH, *items])
    if re.fullmatch(r"text_\w+|translit", key) and (earlier := tree.comment(key)):
        return tree.with_comment(key, f"{earlier} {value}")
    if key in ("sent_id", "text") or line in tree.comments:
        return tree
    return replace(tree, comments=(*tree.comments, line))


def _with_paragraph_as_comment(tree: Tree) -> Tree:
    if _NEW_PARAGRAPH not in next(tree.tokens()).row.misc.split("|"):
        return tree
    tree = _with_misc(tree, 1, lambda items: [item for item in items if item != _NEW_PARAGRAPH])
    return replace(tree, comments=("# newpar",))


def _with_misc(tree: Tree, start: int, change: Callable[[list[str]], list[str]]) -> Tree:
    """Change the MISC of the token that begins at word `start`."""

    def changed(row: Word) -> Word:
        return row._replace(
            misc="|".join(change([i for i in row.misc.split("|") if i != "_"])) or "_"
        )

    tokens = tree.multiword_tokens
    if any(token.first == start for token in tokens):
        tokens = tuple(t._replace(row=changed(t.row)) if t.first == start else t for t in tokens)
        return replace(tree, multiword_tokens=tokens)
    return tree.with_words(changed(w) if at == start else w for at, w in enumerate(tree.words, 1))
