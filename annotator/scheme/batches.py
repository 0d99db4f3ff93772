"""Asking for a rename or merge, and for its undo. The work is a job's."""

from django.db import transaction

from annotator.accounts.models import User
from annotator.errors import ConflictError, RefusedError
from annotator.jobs.models import Kind
from annotator.jobs.services import enqueue
from annotator.projects.access import Action, require
from annotator.projects.models import Project
from annotator.scheme.labels import (
    check_name,
    locked_scheme,
    refuse_during_relabelling,
    store_scheme,
)
from annotator.scheme.models import Phase, Relabelling
from annotator.scheme.usage import labels_in_use
from treebank.relabelling import LabelKind, Rename, fixed_labels, labels_of
from treebank.scheme import Scheme, base_relation


def request_relabelling(
    *, user: User, project: Project, label: LabelKind, old: str, new: str
) -> Relabelling:
    """Asking again for one that was stopped resumes it."""
    require(user, project, Action.REPLACE)
    rename, used = Rename(label, old, new), labels_in_use(project, label)
    with transaction.atomic():
        scheme = locked_scheme(project)
        same = project.relabellings.filter(phase=Phase.APPLYING, label=label, old=old, new=new)
        if (batch := same.first()) is None or batch.running:
            refuse_during_relabelling(project)
            known = {*labels_of(scheme, label), *used}
            _check(rename, scheme, known)
            batch = project.relabellings.create(
                author=user,
                label=label,
                old=old,
                new=new,
                merge=any(_related(label, new, name) for name in known),
                former_scheme=scheme.to_json(),
            )
            store_scheme(project, rename.widened(scheme))
        return _start(user, batch, f"Relabel {batch}")


@transaction.atomic
def request_undo(*, user: User, batch: Relabelling) -> Relabelling:
    require(user, project := batch.project, Action.REPLACE)
    scheme = locked_scheme(project)
    batch = project.relabellings.get(pk=batch.pk)
    if batch.phase == Phase.UNDONE:
        raise ConflictError("already_undone", "This has already been undone.")
    if batch.running:
        raise ConflictError("job_active", "Wait for this job to end, or cancel it.")
    if batch.phase == Phase.APPLIED:
        refuse_during_relabelling(project)
        _refuse_if_built_on(batch)
        rename, former = batch.rename, Scheme.from_json(batch.former_scheme)
        if not batch.merge:
            scheme = rename.inverse.widened(scheme)
        store_scheme(project, rename.reinstated(former, scheme) if batch.merge else scheme)
    batch.phase = Phase.UNDOING
    return _start(user, batch, f"Undo relabelling {batch}")


def _start(user: User, batch: Relabelling, title: str) -> Relabelling:
    batch.job = enqueue(project=batch.project, user=user, kind=Kind.RELABEL, title=title)
    batch.save()
    return batch


def _check(rename: Rename, scheme: Scheme, known: set[str]) -> None:
    kind, old, new = rename
    if all(rename.label(name) == name for name in known - {"_"}):
        if old == new:
            raise RefusedError("invalid", "The new name is the same as the old one.")
        raise RefusedError("invalid", f"The project has no label “{old}”.")
    if any(rename.label(name) != name for name in fixed_labels(scheme, kind)):
        message = f"“{old}” marks the root or a space, and keeps its name."
        raise RefusedError("invalid", message)
    if new not in labels_of(scheme, kind):
        check_name(kind, new)


def _refuse_if_built_on(batch: Relabelling) -> None:
    later = batch.project.relabellings.filter(pk__gt=batch.pk, label=batch.label)
    for other in later.filter(phase=Phase.APPLIED).order_by("-pk"):
        # A later merge into the same label takes nothing from this one's words.
        pairs = [(other.old, batch.new), (other.new, batch.old)]
        pairs += [] if batch.merge else [(other.new, batch.new)]
        if any(_related(batch.label, *pair) for pair in pairs):
            raise ConflictError("built_on", f"Undo “{other}” first.", relabelling=other.pk)


def _related(kind: str, one: str, other: str) -> bool:
    return one == other if kind == "tag" else base_relation(one) == base_relation(other)
