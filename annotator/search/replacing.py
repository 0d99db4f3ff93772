"""Writing a batch of edits as revisions, and undoing it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import OuterRef, Subquery

from annotator.accounts.models import User
from annotator.corpus.faults import as_reviewed, lift_repaired_flags
from annotator.corpus.models import FINISHED, Cause, Pins, Revision, Sentence, Status
from annotator.corpus.packing import unpack_tree
from annotator.editing.services import Change, append_revisions, blocking_problems
from annotator.errors import ConflictError, RefusedError
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.search.models import Replaced, Replacement
from annotator.search.planning import Edit, Step, replaceable, step_for


class Wanted(NamedTuple):
    sentence: int
    stamp: int  # as the preview gave it
    edits: Sequence[Edit]


@transaction.atomic
def replace(
    *, user: User, project: Project, description: str, wanted: Sequence[Wanted]
) -> tuple[Replacement | None, list[Step]]:
    """The batch, unless it changed nothing, and the steps that were refused."""
    require(user, project, Action.REPLACE)
    lock(project)  # as does everything else that writes a tree
    current = Revision.objects.filter(sentence=OuterRef("pk"), number=OuterRef("revision"))
    rows = replaceable(project).annotate(held=Subquery(current.values("pins")))
    by_id = rows.in_bulk([each.sentence for each in wanted])
    if len(by_id) < len(wanted):
        raise RefusedError("invalid", "Each step needs a different sentence of this project.")
    scheme, refused, changes, replaced = project.scheme, [], [], []
    for sentence_id, stamp, edits in wanted:
        sentence = by_id[sentence_id]
        step = step_for(sentence, stamp, edits, scheme)
        if step.message:
            refused.append(step)
        elif step.tree:
            pins = vars(sentence)["held"] or {}
            done = sentence.status in FINISHED and not blocking_problems(step.tree, scheme)
            status = sentence.status if done else Status.IN_PROGRESS
            changes.append(Change(sentence, as_reviewed(step.tree), status, _pinned(pins, edits)))
            replaced.append(
                Replaced(
                    former_status=sentence.status,
                    former_pins=pins,
                    former_tree=sentence.packed_tree,
                    was_flagged=sentence.flagged,
                )
            )
    if not changes:
        return None, refused
    batch = Replacement.objects.create(
        project=project, author=user, description=description, size=len(changes)
    )
    revisions = append_revisions(user, project, changes, Cause.REPLACE)
    for each, revision in zip(replaced, revisions, strict=True):
        each.replacement, each.revision = batch, revision
        if each.was_flagged:
            lift_repaired_flags(revision.sentence, revision.sentence.sent_id)
    Replaced.objects.bulk_create(replaced)
    return batch, refused


def _pinned(pins: Pins, edits: Sequence[Edit]) -> Pins:
    pins = dict(pins)
    for edit in edits:
        kinds = [kind for kind in ("tag", "head", "relation") if getattr(edit, kind) is not None]
        pins[str(edit.word)] = list(dict.fromkeys([*pins.get(str(edit.word), []), *kinds]))
    return pins


@transaction.atomic
def undo(*, user: User, batch: Replacement) -> Replacement:
    """Restore each sentence that is still as the batch left it, and list the others."""
    require(user, project := batch.project, Action.REPLACE)
    lock(project)
    batch.refresh_from_db()
    if batch.undone:
        raise ConflictError("already_undone", "This replacement has already been undone.")
    changes = []
    for each in batch.replaced.select_related("revision__sentence__document").order_by("pk"):
        left, sentence = each.revision, each.revision.sentence
        # By content too, so that batches can be undone one after another.
        if not (sentence.joined_to_id or sentence.document.deleted) and (
            sentence.revision == left.number
            or (sentence.status, sentence.tree) == (left.status, left.tree)
        ):
            sentence.flagged = each.was_flagged
            tree = unpack_tree(each.former_tree)
            changes.append(Change(sentence, tree, each.former_status, each.former_pins))
        else:
            batch.spared.append(_place_of(sentence))
    append_revisions(user, project, changes, Cause.REPLACE)
    batch.undone = True
    batch.save()
    return batch


def _place_of(sentence: Sentence) -> dict[str, Any]:
    return {
        "id": sentence.pk,
        "document_name": sentence.document.name,
        "position": sentence.position,
        "text": sentence.text,
    }
