"""Queries whose SQL is written once. Django takes longer to write one than a database to answer
it, and a save asks some forty."""

from collections.abc import Callable
from copy import copy
from enum import Enum
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model, QuerySet

Arguments = ParamSpec("Arguments")
Row = TypeVar("Row")

_FIRST_STAND_IN = 2_147_000_000  # fits every integer column, and is no query's own constant


def prepared(build: Callable[Arguments, QuerySet[Any, Row]]) -> Callable[Arguments, list[Row]]:
    """Make a function that returns a queryset return its rows instead.

    It is called once, with stand-ins: so it may only pass its numbers, texts and model instances
    on to filters, and not read their fields. None, booleans and enums arrive as they are.
    """

    @cache
    def written(shape: tuple[Any, ...]) -> tuple[Any, Any, str, list[Any], list[Any]]:
        stand_ins = [_stand_in(each, _FIRST_STAND_IN + n) for n, each in enumerate(shape)]
        template = build(*stand_ins)  # type: ignore[call-arg]
        compiler = template.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, parameters = compiler.as_sql()
        return template, compiler, sql, list(parameters), list(map(_value, stand_ins))

    @wraps(build)
    def rows(*arguments: Any) -> list[Row]:
        shape = tuple(each if _is_fixed(each) else each.__class__ for each in arguments)
        template, compiler, sql, parameters, stand_ins = written(shape)
        pairs = zip(stand_ins, arguments, strict=True)
        values = {stand_in: _value(each) for stand_in, each in pairs if not _is_fixed(each)}
        # Copies, since threads share these. Django still runs the query and reads its rows.
        compiler, query = copy(compiler), copy(template.query)
        compiler.connection = connections[DEFAULT_DB_ALIAS]
        compiler.as_sql = lambda: (sql, [values.get(each, each) for each in parameters])
        query.get_compiler = lambda *_, **__: compiler
        return list(template._iterable_class(QuerySet(template.model, query)))

    return rows  # type: ignore[return-value]


def first(rows: list[Row]) -> Row | None:
    return rows[0] if rows else None


def _is_fixed(argument: object) -> bool:
    return argument is None or isinstance(argument, bool | Enum)


def _stand_in(kind: Any, number: int) -> Any:
    if _is_fixed(kind):
        return kind
    return kind(pk=number) if issubclass(kind, Model) else kind(number)


def _value(argument: Any) -> Any:
    return argument.pk if isinstance(argument, Model) else argument
