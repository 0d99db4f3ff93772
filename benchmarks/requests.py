"""Ten varied requests, each with the udapi loop that counts its matches among a tree's words."""

from collections.abc import Callable, Iterable
from typing import Any

REQUESTS: dict[str, Callable[[list[Any]], int]] = {
    'pattern { X [form="การ", upos=NOUN] }': lambda words: sum(
        x.form == "การ" and x.upos == "NOUN" for x in words
    ),
    "pattern { V [upos=VERB]; V -[obj]-> O }": lambda words: sum(
        o.deprel == "obj" and o.parent.upos == "VERB" for o in words
    ),
    "pattern { V [upos=VERB]; V -[obj]-> O } without { V -[1=nsubj|csubj]-> S }": lambda words: sum(
        o.deprel == "obj"
        and o.parent.upos == "VERB"
        and not any(s.udeprel in ("nsubj", "csubj") for s in o.parent.children)
        for o in words
    ),
    "pattern { V -[nsubj]-> S; V -[obj]-> O; O << S }": lambda words: sum(
        o.deprel == "obj" and o.ord < s.ord
        for s in words
        if s.deprel == "nsubj"
        for o in s.parent.children
    ),
    "pattern { A [upos=NUM]; B [upos<>NOUN|PUNCT]; A < B }": lambda words: sum(
        a.upos == "NUM" and a.next_node is not None and a.next_node.upos not in ("NOUN", "PUNCT")
        for a in words
    ),
    "pattern { V [upos=VERB]; N [upos=PROPN]; V ->> N }": lambda words: sum(
        v.upos == "VERB" for n in words if n.upos == "PROPN" for v in ancestors(n)
    ),
    'pattern { X [form=re"ความ.+"]; e: H -[^obj|nsubj]-> X }': lambda words: sum(
        x.form.startswith("ความ") and x.form != "ความ" and x.deprel not in ("obj", "nsubj")
        for x in words
    ),
    "pattern { X -[conj]-> Y; X.upos <> Y.upos } with { Y -[cc]-> * }": lambda words: sum(
        y.deprel == "conj" and y.parent.upos != y.upos and any(c.deprel == "cc" for c in y.children)
        for y in words
    ),
    "pattern { H -[advmod]-> A; H -[advmod]-> B; A [!ExtPos] }": lambda words: sum(
        b.deprel == "advmod" and b is not a
        for a in words
        if a.deprel == "advmod" and not a.feats["ExtPos"]
        for b in a.parent.children
    ),
    "global { is_not_projective } pattern { * -[root]-> X; X [upos=VERB] }": lambda words: (
        any(x.deprel == "root" and x.upos == "VERB" for x in words)
        and any(x.is_nonprojective() for x in words)
    ),
}


def ancestors(node: Any) -> Iterable[Any]:
    while (node := node.parent) is not None:
        yield node


def udapi_count(request: str, roots: Iterable[Any]) -> int:
    return sum(REQUESTS[request](root.descendants) for root in roots)
