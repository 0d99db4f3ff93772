"""The parser at an annotator's side. It runs in the web process, so it waits behind no job."""

import threading
from datetime import datetime
from functools import lru_cache
from typing import TYPE_CHECKING

from annotator.accounts.models import User
from annotator.errors import ConflictError
from annotator.parsing.models import ParserModel, models_of
from annotator.projects.access import Action, require
from annotator.projects.models import Project

if TYPE_CHECKING:
    from parser import Model

_loading = threading.Lock()


def assistant(*, user: User, project: Project) -> "Model":
    """The project's model, loaded once for each process."""
    require(user, project, Action.ANNOTATE)
    newest = models_of(project).values_list("pk", "created").first()
    if newest is None:
        raise ConflictError("no_model", "This project has no trained model yet.")
    with _loading:
        return _load(*newest)


@lru_cache(maxsize=4)
def _load(model_id: int, created: datetime) -> "Model":
    """`created` tells apart two models that had the same id, in a database that was replaced."""
    from parser import Model  # loads numba, which other requests should not wait for

    return Model.from_bytes(bytes(ParserModel.objects.get(pk=model_id).data))


def warm_up_in_background() -> None:
    """Only once there is a model: by then a worker has compiled the kernels, and they just load."""

    def warm_up() -> None:
        import parser

        parser.warm_up()

    if ParserModel.objects.exists():
        threading.Thread(target=warm_up, daemon=True).start()
