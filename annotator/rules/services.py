from datetime import timedelta
from importlib.resources import files

from django.db import transaction
from django.utils import timezone

from annotator.accounts.models import User
from annotator.errors import ConflictError
from annotator.jobs.models import ACTIVE, Job, Kind, State
from annotator.jobs.services import enqueue_catch_up
from annotator.parsing.services import grammar_changed
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.rules.breaches import unchecked
from annotator.rules.current import in_force
from annotator.rules.models import GrammarKind, Version
from annotator.rules.phrases.services import request_coverage
from treebank.scheme import BUILT_IN

REST = timedelta(minutes=5)  # before a check that failed or was cancelled starts by itself again
STARTERS: dict[str, tuple[str, str]] = {
    GrammarKind.CONSTRAINTS: ("parser.cdg", "cdg"),
    GrammarKind.PHRASES: ("parser.chart", "idlp"),
}


def latest_version(project: Project, kind: str) -> Version | None:
    return project.grammar_versions.filter(kind=kind).order_by("number").last()


def save_grammar(*, user: User, project: Project, kind: str, parent: int, text: str) -> None:
    """Text with errors is kept too, and leaves the version before it in force."""
    require(user, project, Action.JUDGE)
    before = in_force(project, kind)  # outside the lock, as it may have to load the parser
    with transaction.atomic():
        lock(project)
        latest = latest_version(project, kind) or Version(number=0, text="")
        if text == latest.text:
            return
        if parent != latest.number:
            message = "The grammar has been saved elsewhere since you opened it."
            raise ConflictError("stale_version", message, number=latest.number)
        project.grammar_versions.create(kind=kind, number=parent + 1, text=text, author=user)
    after = in_force(project, kind)
    if (before and before.version) != (after and after.version):
        with transaction.atomic():
            if after and kind == GrammarKind.PHRASES:
                request_coverage(project)  # first, so that pre-annotation has its probabilities
            grammar_changed(project=project)
            if after and kind == GrammarKind.CONSTRAINTS:
                _request_check(project)


def keep_checked(project: Project) -> Job | None:
    """For whatever shows broken constraints. It gives the job that has trees left to check."""
    if not (current := in_force(project)) or not unchecked(project, current).exists():
        return None
    job = project.jobs.filter(kind=Kind.CONSTRAINTS).order_by("pk").last()
    resting = job and job.state != State.DONE and job.created > timezone.now() - REST
    return job if job and (job.state in ACTIVE or resting) else _request_check(project)


@transaction.atomic
def _request_check(project: Project) -> Job:
    title = "Check the trees against the constraints"
    return enqueue_catch_up(project=project, kind=Kind.CONSTRAINTS, title=title)


def starter_of(project: Project, kind: str) -> str | None:
    if (name := project.scheme.name) not in BUILT_IN:
        return None
    package, extension = STARTERS[kind]
    path = files(package) / "starters" / f"{name}.{extension}"
    return path.read_text(encoding="utf-8") if path.is_file() else None
