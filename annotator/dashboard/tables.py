"""The dashboard's tables. Each is a function that gives rows, and a serializer for its columns."""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from django.db.models import Count, Exists, OuterRef, Q, Sum
from rest_framework import serializers

from annotator.accounts.models import User
from annotator.agreement.figures import project_agreement
from annotator.corpus.models import UNTOUCHED, Cause, Revision, Status
from annotator.corpus.queries import documents_of, sentences_of
from annotator.dashboard.corrections import corrections_of
from annotator.jobs.models import State
from annotator.projects.access import Action
from annotator.projects.models import Project
from annotator.work.models import Purpose

Rows = list[dict[str, Any]]
KINDS_OF_CORRECTION = ("boundaries", "tags", "heads", "relations")


def _figure(help_text: str) -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=help_text)


class StatusRowSerializer(serializers.Serializer[Any]):
    status = serializers.CharField()
    sentences = serializers.IntegerField()
    words = serializers.IntegerField()


def by_status(project: Project, user: User) -> Rows:
    """Sentences and words of each status."""
    rows = sentences_of(project).order_by().values("status")
    found = {r["status"]: r for r in rows.annotate(sentences=Count("pk"), words=Sum("length"))}
    return [{"status": s, "sentences": 0, "words": 0, **found.get(s, {})} for s in Status.values]


class PersonRowSerializer(serializers.Serializer[Any]):
    person = serializers.CharField()
    approved = serializers.IntegerField(default=0)
    done = serializers.IntegerField(default=0)
    in_progress = serializers.IntegerField(default=0)
    waiting = serializers.IntegerField(default=0, help_text="Assigned, and not begun.")
    words = serializers.IntegerField(default=0, help_text="In those done or approved.")


def by_person(project: Project, user: User) -> Rows:
    """The sentences that each person has edited, by their status now. Private trees count too."""
    people: dict[str, Counter[str]] = defaultdict(Counter)
    edits = Revision.objects.filter(
        Q(sentence__copied_for=None) | Q(sentence__copied_for__sentence__document__deleted=None),
        sentence__project=project,
        sentence__joined_to=None,
        sentence__document__deleted=None,
        cause=Cause.EDIT,
    ).exclude(sentence__copied_for__purpose=Purpose.WITHDRAWN)
    earlier = Revision.objects.filter(
        sentence=OuterRef("sentence"),
        number__lt=OuterRef("number"),
        author=OuterRef("author"),
        cause=Cause.EDIT,
    )
    firsts = edits.filter(~Exists(earlier)).values_list("author__username", "sentence__status")
    for name, status, count, words in firsts.annotate(Count("pk"), Sum("sentence__length")):
        if status not in UNTOUCHED:
            people[name][status] += count
            people[name]["words"] += words * (status != Status.IN_PROGRESS)
    waiting = project.assignments.filter(
        Q(copy=None, sentence__status__in=UNTOUCHED) | Q(copy__status__in=UNTOUCHED),
        sentence__document__deleted=None,
        sentence__joined_to=None,
        settled=False,
    ).exclude(purpose=Purpose.WITHDRAWN)
    for name, count in waiting.order_by().values_list("user__username").annotate(Count("pk")):
        people[name]["waiting"] = count
    return [{"person": name, **people[name]} for name in sorted(people)]


class CurveRowSerializer(serializers.Serializer[Any]):
    created = serializers.DateTimeField()
    sentences = serializers.IntegerField()
    words = serializers.IntegerField()
    uas = _figure("From raw text, in percent.")
    las = _figure("From raw text, in percent.")
    tagged_las = _figure("Given the right words and tags, in percent.")
    adopted = serializers.BooleanField()


def learning_curve(project: Project, user: User) -> Rows:
    """The models that were trained here, with their held-out scores."""
    return [
        {
            "created": model.created.replace(microsecond=0),
            "sentences": model.trained_on,
            "words": model.words,
            "uas": _rounded(model.scores.get("raw", {}).get("UAS")),
            "las": _rounded(model.scores.get("raw", {}).get("LAS")),
            "tagged_las": _rounded(model.scores.get("tagged", {}).get("LAS")),
            "adopted": model.adopted is not None,
        }
        for model in project.parser_models.filter(file_name="").defer("data").order_by("pk")
    ]


class CorrectionsRowSerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    sentences = serializers.IntegerField()
    words = serializers.IntegerField()
    boundaries = serializers.IntegerField(help_text="Words that the parser did not find.")
    tags = serializers.IntegerField()
    heads = serializers.IntegerField()
    relations = serializers.IntegerField()
    per_word = serializers.FloatField()


def corrections(project: Project, user: User) -> Rows:
    """The parser's offers against the first finished trees, by the day that those were saved."""
    columns = ("words", *KINDS_OF_CORRECTION)
    days = corrections_of(project).order_by("day").values_list("day")
    return [
        {"day": day, "sentences": count, "per_word": _rounded(sum(sums[1:]) / sums[0], 3)}
        | dict(zip(columns, sums, strict=True))
        for day, count, *sums in days.annotate(Count("pk"), *(Sum(name) for name in columns))
    ]


class AgreementRowSerializer(serializers.Serializer[Any]):
    pair = serializers.CharField(help_text="Empty for the whole project.")
    sentences = serializers.IntegerField()
    word_f1 = _figure("In percent.")
    uas = _figure("In percent.")
    las = _figure("In percent.")
    tag_kappa = _figure("Cohen's kappa.")
    relation_kappa = _figure("Cohen's kappa.")


def agreement(project: Project, user: User) -> Rows:
    """The whole project, and then each pair. For linguists."""
    found = project_agreement(project, user)
    digits = {"word_f1": 2, "uas": 2, "las": 2, "tag_kappa": 3, "relation_kappa": 3}
    groups = [("", found["project"]), *((", ".join(p["users"]), p) for p in found["pairs"])]
    return [
        {"pair": pair, "sentences": figures["sentences"]}
        | {name: _rounded(figures[name], places) for name, places in digits.items()}
        for pair, figures in groups
        if figures["sentences"]
    ]


class CommentsRowSerializer(serializers.Serializer[Any]):
    document = serializers.CharField(source="name")
    open = serializers.IntegerField()
    resolved = serializers.IntegerField()


def comments(project: Project, user: User) -> Rows:
    """Threads in each document, those with the most open ones first."""
    threads = project.threads.filter(sentence__document__in=documents_of(project))
    rows = threads.values_list("sentence__document", "sentence__document__name").annotate(
        open=Count("pk", filter=Q(resolved_by=None)), resolved=Count("resolved_by")
    )
    return [
        {"name": name, "open": unresolved, "resolved": resolved}
        for _, name, unresolved, resolved in rows.order_by("-open", "sentence__document")
    ]


class JobsRowSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    queued = serializers.IntegerField()
    running = serializers.IntegerField()
    done = serializers.IntegerField()
    failed = serializers.IntegerField()
    cancelled = serializers.IntegerField()


def jobs(project: Project, user: User) -> Rows:
    """The listed jobs of each kind, by state."""
    counts = {state: Count("pk", filter=Q(state=state)) for state in State.values}
    listed = project.jobs.filter(parent=None)
    return [dict(row) for row in listed.order_by("kind").values("kind").annotate(**counts)]


def _rounded(value: float | None, places: int = 2) -> float | None:
    return None if value is None else round(value, places)


class Table(NamedTuple):
    rows: Callable[[Project, User], Rows]
    columns: type[serializers.Serializer[Any]]
    needs: Action = Action.READ


TABLES = {
    "statuses": Table(by_status, StatusRowSerializer),
    "people": Table(by_person, PersonRowSerializer),
    "learning": Table(learning_curve, CurveRowSerializer),
    "corrections": Table(corrections, CorrectionsRowSerializer),
    "agreement": Table(agreement, AgreementRowSerializer, Action.JUDGE),
    "comments": Table(comments, CommentsRowSerializer),
    "jobs": Table(jobs, JobsRowSerializer),
}
