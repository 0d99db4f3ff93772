"""A linguist's verdict on a finished tree."""

from django.db import transaction

from annotator.accounts.models import User
from annotator.comments.services import start_thread
from annotator.corpus.models import FINISHED, Cause, Sentence, Status
from annotator.corpus.queries import locked, refuse_joined
from annotator.editing.services import append_revision, refuse_stale, status_after_save
from annotator.errors import ConflictError
from annotator.projects.access import Action, require
from annotator.work.claiming import hold
from annotator.work.guards import refuse_change, refuse_copy
from annotator.work.queries import workers


@transaction.atomic
def approve(*, user: User, sentence: Sentence, parent: int) -> Sentence:
    sentence = _open(user, sentence, parent)
    if sentence.status != Status.APPROVED:
        tree = sentence.tree
        status_after_save(sentence, tree, done=True)  # the scheme may have changed since
        append_revision(user, sentence, tree, Status.APPROVED, sentence.pins, Cause.APPROVE)
    return sentence


@transaction.atomic
def send_back(*, user: User, sentence: Sentence, parent: int, comment: str) -> Sentence:
    """To whoever has it, or else to its last editor. If they have gone, it is in the pool."""
    sentence = _open(user, sentence, parent)
    tree, pins = sentence.tree, sentence.pins
    append_revision(user, sentence, tree, Status.IN_PROGRESS, pins, Cause.SEND_BACK)
    start_thread(user=user, sentence=sentence, text=comment)
    edits = sentence.revisions.filter(cause=Cause.EDIT, author__in=workers(sentence.project))
    if (last := edits.order_by("number").last()) and last.author:
        hold(sentence, last.author)
    sentence.assignments.filter(copy=None).update(sent_back=True)
    return sentence


def _open(user: User, sentence: Sentence, parent: int) -> Sentence:
    require(user, sentence.project, Action.JUDGE)
    refuse_joined(sentence := locked(sentence))
    refuse_copy(sentence)
    refuse_change(user, sentence)
    refuse_stale(sentence, parent)
    if sentence.status not in FINISHED:
        raise ConflictError("not_done", "Only a tree that is done can be approved or sent back.")
    return sentence
