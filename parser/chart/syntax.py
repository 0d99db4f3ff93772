"""The statements of an ID/LP grammar (Vorasucha and Tanaka 1987), as they are written."""

from typing import NamedTuple

from parser.chart.terms import Operation, Term, read_goal, read_term, variables_in
from parser.chart.tokens import Place, Tokens

MOST_DAUGHTERS = 20


class Symbol(NamedTuple):
    """A phrase or a tag; or, with `word`, that word under the tag `name`, or under any if none."""

    name: str
    parameter: Term = None
    word: str | None = None
    is_head: bool = False
    relation: str = ""


class Augmentation(NamedTuple):
    goal: Operation | None  # an LP rule names it by its number alone
    number: int | None = None


Item = Symbol | Augmentation


class Rule(NamedTuple):
    mother: Symbol
    groups: list[tuple[list[Item], bool]]  # each with whether it is optional
    is_direct: bool
    level: int
    probability: float | None
    place: Place


class Chain(NamedTuple):
    items: list[Item]
    place: Place


class Entry(NamedTuple):
    """The value that some words have under a tag."""

    tag: str
    value: Term
    words: list[str]
    place: Place


def statements(text: str, name: str = "") -> list[Rule | Chain | Entry]:
    tokens, found = Tokens(text, name), []
    while tokens.next.kind != "end":
        found.append(_statement(tokens))
        tokens.expect(".", '"," or the full stop that ends a rule')
    return found


def _statement(tokens: Tokens) -> Rule | Chain | Entry:
    place, is_direct = tokens.place(), tokens.took("+")
    first = _item(tokens)
    if tokens.at("<<") and not is_direct:
        return _chain(tokens, first, place)
    if not isinstance(first, Symbol) or first != Symbol(first.name or "?", first.parameter):
        raise place.fault("a rule begins with the name of a phrase, and perhaps its parameter")
    if not is_direct and tokens.took(":"):
        if first.parameter is None or any(variables_in(first.parameter)):
            raise place.fault("words are given a constant, as in cl([animal]) : ตัว.")
        words = [tokens.name("a word")]
        while tokens.took(","):
            words.append(tokens.name("a word"))
        return Entry(first.name, first.parameter, words, place)
    tokens.expect("-->", '"-->"' if is_direct else '"-->", "<<" or ":"')
    groups = [_group(tokens)]
    while tokens.took(","):
        groups.append(_group(tokens))
    items = [item for group, _ in groups for item in group]
    symbols = [item for item in items if isinstance(item, Symbol)]
    if not 0 < len(symbols) <= len(items) <= MOST_DAUGHTERS:
        raise place.fault(f"a rule needs from 1 to {MOST_DAUGHTERS} daughters")
    if any(not (each.name or each.word) for each in symbols):
        raise place.fault("a relation with no symbol before it can stand only in an LP rule")
    if any(isinstance(item, Augmentation) and item.goal is None for item in items):
        raise place.fault("an augmentation in an ID rule needs a test after its number")
    if sum(each.is_head for each in symbols) > 1:
        raise place.fault("a rule has one head, and this one marks several with *")
    return Rule(first, groups, is_direct, *_options(tokens), place)


def _chain(tokens: Tokens, first: Item, place: Place) -> Chain:
    items = [first]
    while tokens.took("<<"):
        items.append(_item(tokens))
    for item in items:
        if isinstance(item, Symbol) and any(variables_in(item.parameter)):
            raise place.fault(f"an LP rule may give {item.name} a constant, but not a variable")
        if isinstance(item, Augmentation) and item.goal:
            raise place.fault("an LP rule names an augmentation by its number alone, as {1:}")
    if len(items) > MOST_DAUGHTERS * 5:
        raise place.fault(f"an LP rule may have at most {MOST_DAUGHTERS * 5} symbols")
    return Chain(items, place)


def _group(tokens: Tokens) -> tuple[list[Item], bool]:
    if not tokens.took("("):
        return [_item(tokens)], False
    items = [_item(tokens)]
    while tokens.took(","):
        items.append(_item(tokens))
    tokens.expect(")", '"," or ")"')
    return items, True


def _item(tokens: Tokens) -> Item:
    if tokens.took("{"):
        return _augmentation(tokens)
    place, is_head = tokens.place(), tokens.took("*")
    name, parameter, word = "", None, None
    if tokens.took("["):
        word = tokens.name("a word")
        name = tokens.name("a tag") if tokens.took("/") else ""
        tokens.expect("]", '"]" after one word')
    elif not tokens.at("@"):
        name = tokens.name("a symbol")
        if tokens.took("("):
            parameter = read_term(tokens)
            tokens.expect(")", '")", as a symbol has one parameter (put several in a list)')
    relation = tokens.name("a relation") if tokens.took("@") else ""
    while relation and tokens.took(":"):
        relation += ":" + tokens.name("a subtype")
    if is_head and relation:
        raise place.fault("the head has no relation: the rule that uses its phrase gives it one")
    return Symbol(name, parameter, word, is_head, relation)


def _augmentation(tokens: Tokens) -> Augmentation:
    number = None
    if tokens.next.kind == "number" and tokens.ahead(":"):
        number = _whole(tokens)
        tokens.take()
    goal = None if number is not None and tokens.at("}") else read_goal(tokens)
    tokens.expect("}", '",", ";" or "}"')
    return Augmentation(goal, number)


def _options(tokens: Tokens) -> tuple[int, float | None]:
    level, probability = 0, None
    mark = "::"
    while tokens.took(mark):
        mark = ","
        if tokens.next.text not in ("level", "p"):
            raise tokens.expected('"level" or "p"')
        option = tokens.take().text
        tokens.expect("=")
        if option == "level":
            level = _whole(tokens)
        elif tokens.next.kind == "number" and 0 < float(tokens.next.text) <= 1:
            probability = float(tokens.take().text)
        else:
            raise tokens.expected("a probability, over 0 and up to 1")
    return level, probability


def _whole(tokens: Tokens) -> int:
    if tokens.next.kind != "number" or not tokens.next.text.isdigit() or len(tokens.next.text) > 9:
        raise tokens.expected("a whole number")
    return int(tokens.take().text)
