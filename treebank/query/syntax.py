"""From the text of a Grew request to its blocks. What Grew has and this lacks is named."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import regex
from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from treebank.query.corpus import EDGE, EDGE_FEATURES, SHAPES
from treebank.query.request import Block, Comparison, Condition, Link, Request, RequestError, Test
from treebank.spelling import fold

LONGEST, MOST_NODES, MOST_REPEATS = 10_000, 30, 10_000

_GRAMMAR = r"""
    start: block+
    block: NAME "{" (_clause | ";")* "}"
    _clause: node | edge | link | constraint | absence | bare

    node: NAME features ("|" features)*
    features: "[" _tests? "]"
    _tests: test ("," test)*
    test: NOT VALUE | VALUE (OPERATOR values)?
    values: _value ("|" _value)* | PATTERN | STAR
    _value: VALUE | STRING

    edge: [NAME ":"] (NAME | STAR) ("->" | "-[" (labels | _tests) "]->") (NAME | STAR)
    labels: [CARET] (STRING | PATTERN | _value ("|" _value)+) | CARET VALUE
    link: NAME LINK NAME
    constraint: NAME "." VALUE OPERATOR (values | reference)
    reference: VALUE "." VALUE
    absence: NOT NAME ["." VALUE]
    bare: NAME [OPERATOR values]

    NAME: /[^\W\d]\w*/
    VALUE: /[^\s\[\]{}|,;=<>!"%*^.\/][^\s\[\]{}|,;=<>!"%*^.]*/
    STRING: /"(\\.|[^"\\])*"/
    PATTERN.2: /re"(\\.|[^"\\])*"/ | /\/(\\.|[^\/\\])*\/i?/
    OPERATOR.2: "=" | "<>"
    LINK.1: /->>|<<|<|>>|>(?!<)/
    NOT: "!"
    STAR: "*"
    CARET: "^"
    %ignore /\s+|%[^\n]*/
"""
_UNSUPPORTED = {
    "><": "crossing edges (><)",
    "$": "non-injective nodes ($)",
    "(": "functions such as length() and delta()",
}
_EXPECTED = {
    "NAME": "a name",
    "VALUE": "a value",
    "STRING": "a value",
    "PATTERN": "a value",
    "OPERATOR": "= or <>",
    "LINK": "< or <<",
}


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", maybe_placeholders=True)


def parse_request(text: str) -> Request:
    if len(text) > LONGEST:
        raise RequestError(f"the request is longer than {LONGEST:,} characters")
    try:
        blocks: list[Any] = _parser().parse(text).children
    except UnexpectedInput as error:
        raise _syntax_error(text, error) from None
    pattern, filters = Block("pattern"), []
    for kind, *_ in (block.children for block in blocks):
        if kind not in ("pattern", "global", "with", "without"):
            raise _error(kind, f"“{kind}” is not supported; use pattern, with, without or global")
    shared = [block.children for block in blocks if block.children[0] in ("pattern", "global")]
    _fill(pattern, [(kind, clause) for kind, *clauses in shared for clause in clauses])
    for kind, *clauses in (block.children for block in blocks):
        if kind in ("with", "without"):
            filters.append(Block(kind.value, list(pattern.nodes), dict(pattern.edges)))
            _fill(filters[-1], [(kind, clause) for clause in clauses])
    return Request(pattern, filters)


def _error(token: Token, cause: str) -> RequestError:
    error = RequestError(cause, line=token.line)
    error.column = token.column
    return error


def _syntax_error(text: str, error: UnexpectedInput) -> RequestError:
    ended = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    at = len(text.rstrip()) if ended else error.pos_in_stream or 0
    place = Token("", "", line=text.count("\n", 0, at) + 1, column=at - text.rfind("\n", 0, at))
    for start, what in _UNSUPPORTED.items():
        if text.startswith(start, at):
            return _error(place, f"{what} are not supported")
    if not text.partition("{")[1]:
        return _error(place, "a request looks like pattern { X [upos=VERB] }")
    if text.startswith('"', at) and '"' not in text[at + 1 :]:
        return _error(place, "this quotation mark is never closed")
    literals = {terminal.name: terminal.pattern.value for terminal in _parser().terminals}
    names = getattr(error, "accepts", None) or getattr(error, "allowed", None) or ()
    expected = sorted({_EXPECTED.get(name) or literals.get(name, "the end") for name in names})
    found = "the request ends" if ended else f"“{text[at:].split()[0][:12]}” is"
    return _error(place, f"{found} where one of these should be: {'   '.join(expected)}")


def _fill(block: Block, clauses: list[tuple[Token, Any]]) -> None:
    """Clauses that declare names go first, so that the others may stand in any order."""
    clauses.sort(key=lambda each: each[1].data not in ("node", "edge"))
    for kind, clause in clauses:
        first = next(clause.scan_values(lambda value: isinstance(value, Token)))
        if clause.data in ("constraint", "absence") and "meta" in clause.children[:2]:
            block.sentence.append(_test(*_without(clause.children, "meta")))
        elif kind == "global":
            block.sentence.append(_global(clause, first))
        elif clause.data == "bare" or clause.children[-1] is None:
            raise _error(first, f"“{first}” alone says nothing; write {first} [] for any node")
        else:
            _CLAUSES[clause.data](block, *clause.children)
        if len(block.nodes) > MOST_NODES:
            raise _error(first, f"a request has at most {MOST_NODES} nodes")


def _without(parts: list[Any], name: str) -> list[Any]:
    place = parts.index(name)
    return parts[:place] + parts[place + 1 :]


def _global(clause: Tree[Token], first: Token) -> Test:
    parts = [part for part in clause.children if part is not None]
    if clause.data not in ("bare", "absence"):
        raise _error(first, "global takes tests of the whole sentence, not of nodes")
    if len(parts) == 1 and first.startswith("is_"):
        shape = first.replace("is_not_", "is_")
        if shape not in SHAPES:
            raise _error(first, f"“{first}” is not supported; use {', '.join(SHAPES)}")
        return Test(shape, negated=shape != first)
    return _test(*parts)


def _test(first: Any, second: Any = None, values: Any = None) -> Test:
    """From `f`, `! f` or `f = values`."""
    if values is None:
        return Test(str(second or first), negated=second is not None)
    if values.data == "reference":
        raise _error(first, "a comment can be compared only with values")
    return _valued(str(first), second == "<>", values.children)


def _valued(feature: str, negated: bool, tokens: list[Token]) -> Test:
    if tokens[0].type == "STAR":
        return Test(feature, negated)
    if tokens[0].type == "PATTERN":
        return Test(feature, negated, pattern=_compiled(tokens[0]))
    texts = (regex.sub(r'\\(["\\])', r"\1", t[1:-1]) if t.type == "STRING" else t for t in tokens)
    return Test(feature, negated, frozenset(fold(str(text)) for text in texts))


def _compiled(token: Token) -> regex.Pattern[str]:
    source = token[3:-1] if token.startswith("re") else token[1 : token.rindex("/")]
    # The library unrolls counted repeats as it compiles, which no time limit covers.
    repeats = 1
    for count in regex.findall(r"\{\s*(\d{1,9})", source):
        repeats *= max(1, int(count))
    if repeats > MOST_REPEATS:
        raise _error(token, f"the regular expression repeats more than {MOST_REPEATS:,} times")
    try:
        return regex.compile(source, regex.IGNORECASE if token.endswith("/i") else 0)
    except (regex.error, RecursionError, ValueError, KeyError) as error:
        raise _error(token, f"the regular expression is faulty: {error}") from None


def _declare(block: Block, name: Token) -> str:
    if name in block.edges:
        raise _error(name, f"“{name}” is an edge; comparing the places of edges is not supported")
    if name not in block.nodes:
        block.nodes.append(str(name))
    return str(name)


def _node_feature(name: Token) -> str:
    if name in ("textform", "wordform") or name.startswith("__") or name == "deprel":
        raise _error(name, f"the feature “{name}” is not supported; use form, or an edge")
    return str(name)


def _edge_feature(name: Token) -> str:
    if name not in EDGE_FEATURES:
        known = ", ".join(EDGE_FEATURES)
        raise _error(name, f"the edge feature “{name}” is not supported; use {known}")
    return EDGE + name


def _tests(tests: list[Any], named: Any) -> Iterator[Test]:
    for test in tests:
        name = next(token for token in test.children if token.type == "VALUE")
        yield _test(*test.children)._replace(feature=named(name))


def _node(block: Block, name: Token, *alternatives: Tree[Token]) -> None:
    tests = tuple(tuple(_tests(each.children, _node_feature)) for each in alternatives)
    block.conditions.append(Condition(_declare(block, name), tests))


def _edge(block: Block, name: Token | None, head: Token, *rest: Any) -> None:
    *label, dependent = rest
    tests: tuple[Test, ...]
    if label and label[0].data == "labels":
        tokens = [token for token in label[0].children if token and token.type != "CARET"]
        tests = (_valued(EDGE + "label", label[0].children[0] == "^", tokens),)
    elif len(label) == 1 and len(label[0].children) == 1:  # a lone word is a label, not a feature
        tests = (_valued(EDGE + "label", False, label[0].children),)
    else:
        tests = (Test(EDGE + "label"), *_tests(label, _edge_feature))
    if "*" in (head, dependent) and (name or head == dependent):
        raise _error(head, "an edge with * needs a node at its other end, and takes no name")
    if dependent == "*":
        block.conditions.append(Condition(_declare(block, head), (tests,), of_a_dependent=True))
        return
    if head != "*":
        block.links.append(Link("->", _declare(block, head), _declare(block, dependent)))
    block.conditions.append(Condition(_declare(block, dependent), (tests,)))
    if name:
        if name in block.edges or name in block.nodes:
            raise _error(name, f"the name “{name}” is already taken")
        block.edges[str(name)] = str(dependent)


def _link(block: Block, first: Token, kind: Any, second: Token) -> None:
    ends = [_declare(block, first), _declare(block, second)]
    if kind in (">", ">>"):
        kind, ends = kind.replace(">", "<"), ends[::-1]
    block.links.append(Link(kind, *ends))


def _reference(block: Block, name: Token, feature: Token) -> tuple[str, str]:
    if name in block.edges:
        return block.edges[name], _edge_feature(feature)
    return _declare(block, name), _node_feature(feature)


def _constraint(block: Block, name: Token, feature: Token, operator: Token, other: Any) -> None:
    node, key = _reference(block, name, feature)
    if other.data == "reference":
        second = _reference(block, *other.children)
        block.comparisons.append(Comparison((node, key), second, operator == "="))
    else:
        block.conditions.append(
            Condition(node, ((_valued(key, operator == "<>", other.children),),))
        )


def _absence(block: Block, _: Token, name: Token, feature: Token) -> None:
    node, key = _reference(block, name, feature)
    block.conditions.append(Condition(node, ((Test(key, negated=True),),)))


_CLAUSES: dict[str, Any] = {
    "node": _node,
    "edge": _edge,
    "link": _link,
    "constraint": _constraint,
    "absence": _absence,
}
