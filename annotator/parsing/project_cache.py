"""A cache for models, which are too large to keep once a project has moved on to another."""

import threading
from collections.abc import Callable
from typing import Concatenate, Generic, ParamSpec, TypeVar

from annotator.projects.models import Project

PROJECTS_KEPT = 4
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class latest_per_project(Generic[Arguments, Result]):  # noqa: N801 - a decorator
    """Keep a function's last result for each recent project, while its arguments stay equal."""

    def __init__(self, function: Callable[Concatenate[Project, Arguments], Result]) -> None:
        self._function, self._lock = function, threading.Lock()
        self._kept: dict[int, tuple[object, Result]] = {}

    def __call__(self, project: Project, *args: Arguments.args, **kw: Arguments.kwargs) -> Result:
        with self._lock:
            kept = self._kept.pop(project.pk, None)
            if not kept or kept[0] != (args, kw):
                kept = (args, kw), self._function(project, *args, **kw)
            self._kept = dict([*self._kept.items(), (project.pk, kept)][-PROJECTS_KEPT:])
            return kept[1]
