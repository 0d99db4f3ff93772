"""Who has which sentence. Work counts only while its holder may annotate, so that of a person
who was removed or deactivated is in the pool again without anything being written."""

from django.db.models import Case, Count, Exists, OuterRef, Q, QuerySet, When
from django.db.models.functions import Coalesce

from annotator.accounts.models import User
from annotator.corpus.models import FINISHED, Sentence, Status
from annotator.corpus.queries import documents_of, sentences_of
from annotator.prepared import prepared
from annotator.projects.access import Action, actions_of
from annotator.projects.models import Project, QueueOrder, Role
from annotator.work.models import Assignment, Purpose

OPEN_BLIND = Q(purpose=Purpose.BLIND, settled=False)


def workers(project: Project) -> QuerySet[User]:
    roles = [role for role in Role.values if Action.ANNOTATE in actions_of(role)]
    members = project.memberships.filter(role__in=roles)
    return User.objects.filter(is_active=True, pk__in=members.values("user"))


def assignments_of(project: Project) -> QuerySet[Assignment]:
    """Each with the `status` and id (`target`) of the tree that its holder works on."""
    rows = project.assignments.filter(
        sentence__document__in=documents_of(project), sentence__joined_to=None
    )
    return rows.annotate(
        status=Coalesce("copy__status", "sentence__status"),
        target=Coalesce("copy_id", "sentence_id"),
    )


def unfinished(project: Project) -> QuerySet[Assignment]:
    rows = assignments_of(project).exclude(purpose=Purpose.WITHDRAWN)
    return rows.exclude(Q(status__in=FINISHED) | Q(settled=True))


def holding(project: Project) -> QuerySet[Assignment]:
    """The assignments that keep a sentence from being handed to anyone else."""
    return Assignment.objects.filter(
        Q(purpose=Purpose.SINGLE, user__in=workers(project)) | OPEN_BLIND
    )


@prepared
def holders(project: Project, sentence: Sentence) -> QuerySet[Assignment]:
    return holding(project).filter(sentence=sentence).select_related("user").order_by("pk")


def own_copies(project: Project, user: User) -> QuerySet[Sentence]:
    return Sentence.objects.filter(
        copied_for__user=user, copied_for__sentence__document__in=documents_of(project)
    )


def queue_of(project: Project, user: User) -> QuerySet[Assignment]:
    urgency = Case(
        When(sent_back=True, then=0),
        When(status=Status.IN_PROGRESS, then=1),
        When(purpose=Purpose.PRACTICE, then=2),
        default=3,
    )
    return unfinished(project).filter(user=user).order_by(urgency, *_order(project, "sentence__"))


def pool(project: Project) -> QuerySet[Sentence]:
    """The unfinished sentences that nobody has, in the order in which they are handed out."""
    held = Exists(holding(project).filter(sentence=OuterRef("pk")))
    free = sentences_of(project).exclude(status__in=FINISHED).exclude(held)
    return free.order_by(*_order(project, ""))


def _order(project: Project, prefix: str) -> list[str]:
    reading = [f"{prefix}document_id", f"{prefix}position"]
    by_parser = project.queue_order == QueueOrder.PARSER
    return [f"-{prefix}priority", *reading] if by_parser else reading


def in_blind_work() -> Exists:
    """A condition on sentences."""
    return Exists(Assignment.objects.filter(OPEN_BLIND, sentence=OuterRef("pk")))


def ready_for_adjudication(project: Project) -> QuerySet[Sentence]:
    """The originals whose blind copies are all finished and not yet settled, in reading order."""
    blind = project.assignments.filter(purpose=Purpose.BLIND).values("sentence")
    pending = Q(settled=True) | ~Q(copy__status__in=FINISHED)
    counted = blind.annotate(copies=Count("pk"), pending=Count("pk", filter=pending))
    return sentences_of(project).filter(
        pk__in=counted.filter(copies__gte=2, pending=0).values("sentence")
    )
