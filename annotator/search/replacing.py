"""Writing a batch of edits as revisions, and undoing it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db import transaction
from django.shortcuts import get_object_or_404

from annotator.accounts.models import User
from annotator.corpus.faults import as_reviewed, lift_repaired_flags
from annotator.corpus.models import FINISHED, Cause, Pins, Sentence, Status
from annotator.corpus.packing import unpack_tree
from annotator.corpus.queries import sentences_of
from annotator.editing.services import append_revision, blocking_problems
from annotator.errors import ConflictError
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.search.models import Replacement
from annotator.search.planning import Edit, Step, step_for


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
    lock(project)
    batch = Replacement.objects.create(project=project, author=user, description=description)
    rows = sentences_of(project, with_joined=True).select_for_update()
    scheme, refused = project.scheme, []
    for sentence_id, stamp, edits in wanted:
        sentence = get_object_or_404(rows, pk=sentence_id)
        sentence.project = project
        step = step_for(sentence, stamp, edits, scheme)
        if step.message:
            refused.append(step)
        if not step.tree:
            continue
        status, pins, packed = sentence.status, sentence.pins, sentence.packed_tree
        flagged = sentence.flagged
        done = status in FINISHED and not blocking_problems(step.tree, scheme)
        new_status = status if done else Status.IN_PROGRESS
        tree = as_reviewed(step.tree)
        append_revision(user, sentence, tree, new_status, _pinned(pins, edits), Cause.REPLACE)
        lift_repaired_flags(sentence, sentence.sent_id)
        batch.replaced.create(
            revision=sentence.revisions.get(number=sentence.revision),
            former_status=status,
            former_pins=pins,
            former_tree=packed,
            was_flagged=flagged,
        )
        batch.size += 1
    if not batch.size:
        batch.delete()
        return None, refused
    batch.save()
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
    for each in batch.replaced.select_related("revision").order_by("pk"):
        sentence = Sentence.objects.select_for_update().get(pk=each.revision.sentence_id)
        sentence.project = project
        # By content, not by number, so that batches can be undone one after another.
        left = (each.revision.status, each.revision.tree)
        if sentence.joined_to_id or (sentence.status, sentence.tree) != left:
            batch.spared.append(place_of(sentence))
            continue
        tree = unpack_tree(each.former_tree)
        sentence.flagged = each.was_flagged
        append_revision(user, sentence, tree, each.former_status, each.former_pins, Cause.REPLACE)
    batch.undone = True
    batch.save()
    return batch


def place_of(sentence: Sentence) -> dict[str, Any]:
    return {
        "id": sentence.pk,
        "document_name": sentence.document.name,
        "position": sentence.position,
        "text": sentence.text,
    }
