"""Attribute search: the plain form, as a Grew request."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import regex

from treebank.scheme import Scheme
from treebank.spelling import fold


@dataclass(frozen=True)
class AttributeQuery:
    """A sentence must have all that is included, and nothing that is excluded.

    With `one_word`, a single word must fit, and terms of one kind are alternatives.
    A relation covers its subtypes, and `text` is any part of the sentence's text.
    """

    words: Sequence[str] = ()
    tags: Sequence[str] = ()
    relations: Sequence[str] = ()
    without_words: Sequence[str] = ()
    without_tags: Sequence[str] = ()
    without_relations: Sequence[str] = ()
    text: str = ""
    one_word: bool = False

    def request(self, scheme: Scheme) -> str:
        """It has a match for each word `X` with `one_word`, and else for each sentence."""
        included = self.included(scheme)
        excluded = _clauses(scheme, self.without_words, self.without_tags, self.without_relations)
        if self.one_word and (included or excluded):
            word = "; ".join(included) or 'X [form<>"__0__"]'
            blocks = [f"pattern {{ {word} }}"]
        else:
            blocks = ["pattern { }", *(f"with {{ {clause} }}" for clause in included)]
        blocks += [f"without {{ {clause} }}" for clause in excluded]
        if self.text:
            blocks.append(f'global {{ text = re".*{_escaped(fold(self.text))}.*" }}')
        return "\n".join(blocks)

    def included(self, scheme: Scheme) -> list[str]:
        """The clauses about `X` that must hold."""
        if self.one_word:
            return _clauses(scheme, self.words, self.tags, self.relations)
        return [
            *(_node("form", [word]) for word in self.words),
            *(_node(scheme.tag_column, [tag]) for tag in self.tags),
            *(_edge([relation]) for relation in self.relations),
        ]


def _clauses(
    scheme: Scheme, words: Sequence[str], tags: Sequence[str], relations: Sequence[str]
) -> list[str]:
    nodes = [_node(*each) for each in (("form", words), (scheme.tag_column, tags)) if each[1]]
    return [*nodes, _edge(relations)] if relations else nodes


def _node(feature: str, values: Sequence[str]) -> str:
    if feature != "form" and "_" in values:  # no tag yet
        others = [value for value in values if value != "_"]
        untagged = f'[form<>"__0__", !{feature}]'
        return f"{_node(feature, others)} | {untagged}" if others else f"X {untagged}"
    return f"X [{feature}={_values(values)}]"


def _edge(relations: Sequence[str]) -> str:
    subtypes = [":" in relation for relation in relations]
    if any(subtypes) and not all(subtypes):
        options = (_escaped(each) + ("" if ":" in each else "(:.*)?") for each in relations)
        return f'* -[re"{"|".join(options)}"]-> X'
    return f"* -[{'' if any(subtypes) else '1='}{_values(relations)}]-> X"


def _values(values: Sequence[str]) -> str:
    def spelt(value: str) -> str:
        quoted = '"' + re.sub(r'["\\]', r"\\\g<0>", value) + '"'
        return value if re.fullmatch("[A-Za-z][A-Za-z0-9]*", value) else quoted

    return "|".join(map(spelt, values))


def _escaped(text: str) -> str:
    return regex.escape(text, literal_spaces=True).replace('"', '\\"')
