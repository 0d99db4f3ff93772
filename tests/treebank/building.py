"""Trees for tests: written briefly, or drawn at random."""

from pathlib import Path

from hypothesis import strategies as st

from treebank import EmptyNode, MultiwordToken, Tree, Word, read, write

INPUTS = Path(__file__).parent / "inputs"


def tree(text, column="upos", comments=()):
    """From `form/tag/head/relation ...`."""
    rows = (token.split("/") for token in text.split())
    words = (
        Word(form, head=None if head == "_" else int(head), relation=relation, **{column: tag})
        for form, tag, head, relation in rows
    )
    return Tree(tuple(words), tuple(comments))


def text_of(trees, format="conllu", **options):
    return "".join(write(trees, format, **options))


def rewritten(data, **options):
    reading = read(data, **options)
    return text_of(reading.trees(), reading.format).encode()


forms = st.text('aé ก่_#/"=,1\u2028\x85\x0c', min_size=1, max_size=3).filter(str.strip)
labels = st.sampled_from(["_", "a", "NOUN", "x:y", "A=b|C=d"])


@st.composite
def trees(draw, plain=False):
    """Any heads, so cycles and several roots too. Plain ones have only what MSTParser holds."""
    length = draw(st.integers(1, 5))
    heads = st.integers(0, length)
    if plain:
        rows = st.tuples(forms, st.sampled_from(["vt", "_"]), heads, labels)
        drawn = (draw(rows) for _ in range(length))
        return Tree(tuple(Word(f, xpos=t, head=h, relation=r) for f, t, h, r in drawn))
    rows = st.tuples(forms, forms, labels, labels, labels, st.none() | heads, *[labels] * 3)
    tokens = [
        MultiwordToken(first, first + 1, Word(draw(forms)))
        for first in range(1, length, 2)
        if draw(st.booleans())
    ]
    nodes = [
        EmptyNode(after, number, Word(draw(forms)))
        for after in sorted(draw(st.sets(heads, max_size=2)))
        for number in range(1, draw(st.integers(2, 3)))
    ]
    comments = draw(st.lists(forms.map("#".__add__), max_size=2))
    words = tuple(Word(*draw(rows)) for _ in range(length))
    return Tree(words, tuple(comments), tuple(tokens), tuple(nodes))
