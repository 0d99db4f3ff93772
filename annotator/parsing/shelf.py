"""A project's models: adding one from a file, choosing the one in use, and clearing old files."""

from typing import TYPE_CHECKING

from django.db import transaction
from django.utils import timezone

from annotator.accounts.models import User
from annotator.errors import ConflictError, RefusedError
from annotator.jobs.models import Job, Kind
from annotator.jobs.services import enqueue
from annotator.parsing.encoders import is_allowed, require_allowed
from annotator.parsing.models import ParserModel, models_of
from annotator.parsing.services import request_preannotation
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.projects.services import settle_scheme
from treebank.errors import TreebankError

if TYPE_CHECKING:
    from parser import Model

FILES_KEPT = 10  # of trained models, besides the one in use; each is tens of megabytes


def file_of(stored: ParserModel) -> bytes:
    _require_file(stored)
    return bytes(stored.data)


def loaded(stored: ParserModel) -> "Model":
    return _read(file_of(stored))


def _read(data: bytes) -> "Model":
    from parser import Model  # loads numba, which other requests should not wait for

    return Model.from_bytes(data)


def described(project: Project, model: "Model", data: bytes) -> ParserModel:
    """Not yet saved, or scored."""
    tags, relations = model.labels()
    encoder = model.encoder.name if model.encoder else ""
    facts = {
        "encoder": encoder,
        "preset": model.preset,
        "tags": tags,
        "relations": relations,
        "size": len(data),
    }
    return ParserModel(project=project, trained_on=0, scored_on=0, scores={}, data=data, **facts)


def upload(*, user: User, project: Project, name: str, data: bytes) -> Job:
    """Check a model file and add it. The job scores it, and adopts it if it is no worse."""
    require(user, project, Action.MANAGE)
    try:
        stored = described(project, model := _read(data), data)
    except TreebankError as error:
        raise RefusedError("bad_model", f"{name}: {error}") from error
    if stored.encoder and not is_allowed(stored.encoder):
        # It may be the project's own under another name. The job compares their hashes.
        stored.encoder = project.encoder or stored.encoder
        require_allowed(stored.encoder)
    with transaction.atomic():
        settle_scheme(project=project, scheme=model.scheme)
        ours, theirs = project.scheme, model.scheme
        if (ours.tag_column, ours.space_tag) != (theirs.tag_column, theirs.space_tag):
            raise RefusedError(
                "other_scheme",
                f"{name} was trained under the scheme “{theirs.name}”, whose tags or spaces are "
                "written differently from this project's.",
            )
        _require_our_labels(stored)
        stored.file_name = name
        stored.save()
        return enqueue(
            project=project, user=user, kind=Kind.SCORE, title="Score a model", model=stored.pk
        )


@transaction.atomic
def use(*, user: User, stored: ParserModel) -> None:
    """Go back to an earlier model, or take one that was not adopted."""
    require(user, stored.project, Action.MANAGE)
    lock(stored.project)
    stored.refresh_from_db(fields=["size"])
    _require_file(stored)
    _require_our_labels(stored)
    if stored.encoder:
        require_allowed(stored.encoder)
    adopt(stored)


def adopt(stored: ParserModel) -> None:
    stored.adopted = timezone.now()
    stored.save(update_fields=["adopted"])
    request_preannotation(project=stored.project)


def drop_old_files(project: Project) -> None:
    """Their scores stay, for the learning curve."""
    trained = project.parser_models.filter(file_name="", size__gt=0).order_by("-pk")
    old = set(trained.values_list("pk", flat=True)[FILES_KEPT:])
    recent = set(models_of(project).values_list("pk", flat=True)[:2])  # in use, and before that
    trained.filter(pk__in=old - recent).update(data=b"", size=0)


def _require_file(stored: ParserModel) -> None:
    if not stored.size:
        raise ConflictError(
            "model_gone", f"Only the files of the latest {FILES_KEPT} trained models are kept."
        )


def _require_our_labels(stored: ParserModel) -> None:
    if foreign := stored.foreign_labels(stored.project.scheme):
        raise RefusedError(
            "other_labels",
            f"This model gives labels that the project's scheme lacks: {', '.join(foreign[:10])}. "
            "Add them on the Labels page first.",
            labels=foreign,
        )
