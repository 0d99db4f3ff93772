"""Which trees a member may not change, and why."""

from django.db.models import QuerySet

from annotator.accounts.models import User
from annotator.corpus.models import FINISHED, Sentence, Status
from annotator.errors import ConflictError
from annotator.prepared import first, prepared
from annotator.projects.access import Action, actions_of, membership_of
from annotator.work.models import Assignment, Purpose
from annotator.work.queries import OPEN_BLIND

BLIND = "This sentence is being annotated blind, and cannot be changed until it is adjudicated."


def assignment_for(copy: Sentence) -> Assignment | None:
    """None unless the sentence is somebody's private copy."""
    return first(_for_copy(copy))


@prepared
def _for_copy(copy: Sentence) -> QuerySet[Assignment]:
    return Assignment.objects.filter(copy=copy)


@prepared
def _open_blind(sentence: Sentence) -> QuerySet[Assignment]:
    return sentence.assignments.filter(OPEN_BLIND)


def obstacle(sentence: Sentence, role: str) -> ConflictError | None:
    if assignment := assignment_for(sentence):
        if assignment.settled:
            return ConflictError("settled", "This copy has been adjudicated, and stays as it is.")
        if assignment.purpose == Purpose.WITHDRAWN:
            return ConflictError("taken_back", "This copy has been taken back, and stays as it is.")
        if assignment.purpose == Purpose.PRACTICE and sentence.status in FINISHED:
            return ConflictError("scored", "This practice tree has its score, and stays as it is.")
    elif _open_blind(sentence):
        return ConflictError("blind_work", BLIND)
    elif sentence.status == Status.APPROVED and Action.JUDGE not in actions_of(role):
        return ConflictError("approved", "This tree is approved. Only a linguist can change it.")
    return None


def refuse_change(user: User, sentence: Sentence) -> None:
    if error := obstacle(sentence, membership_of(user, sentence.project_id).role):
        raise error


def refuse_copy(sentence: Sentence) -> None:
    if assignment_for(sentence):
        message = "A private copy cannot be split, joined, approved or sent back."
        raise ConflictError("private_copy", message)
