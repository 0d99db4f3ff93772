"""One project with its history, as a file that another site can open."""

from collections.abc import Iterator
from typing import IO

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection, transaction

from annotator.accounts.models import User
from annotator.backup import copying, database, scope, states
from annotator.backup.database import Row, Table
from annotator.backup.format import Contents, DamagedError, Kind, Reader, blaming, write
from annotator.backup.renumbering import Renumbering
from annotator.corpus.models import FINISHED, Sentence
from annotator.corpus.queries import finished_sentences
from annotator.errors import ConflictError, RefusedError
from annotator.grammar.services import request_grammar_update
from annotator.jobs import models as jobs
from annotator.parsing.services import request_preannotation
from annotator.projects.access import Action, require_role
from annotator.projects.models import Membership, Project, Role
from annotator.suspects.models import Survey
from annotator.suspects.surveying import summary_of_trees
from annotator.work.models import Purpose
from annotator.work.queries import OPEN_BLIND


def require_download(user: User, project: Project) -> None:
    require_role(user, project, Action.MANAGE)
    copies = project.assignments.exclude(copy=None)
    own = copies.filter(user=user).exclude(copy__status__in=FINISHED)
    practised = own.filter(purpose=Purpose.PRACTICE).values("sentence")
    if own.filter(OPEN_BLIND).exists() or (
        copies.filter(sentence__in=practised).exclude(user=user).exists()
    ):
        raise ConflictError(
            "blind_work",
            "An archive holds everyone's private trees. Finish your own blind and practice trees "
            "first, or ask another admin.",
        )


def write_archive(project: Project, file: IO[bytes]) -> None:
    """For callers that have checked who is asking."""
    with database.snapshot():
        if project.jobs.filter(kind=jobs.Kind.RELABEL, state__in=jobs.ACTIVE).exists():
            raise ConflictError("job_active", "Wait for this job to end, or cancel it.")
        write(file, Kind.ARCHIVE, states.latest(), _contents(project))


def _contents(project: Project) -> Iterator[Contents]:
    people: set[int] = set()
    for table in scope.carried():
        yield Contents(table, _rows(project, table, people))
    yield Contents(User, _names(people))


def _rows(project: Project, table: Table, people: set[int]) -> Iterator[Row]:
    """Adds those whom the rows mention to `people`."""
    targets = database.targets_of(table)
    persons = [name for name, target in targets.items() if target is User]
    cut = [name for name, to in targets.items() if to._meta.label_lower in scope.LEFT_OUT]
    for row in database.read(scope.rows_of(project, table)):
        people.update(row[name] for name in persons if row[name])
        yield row | dict.fromkeys(cut)


def _names(people: set[int]) -> Iterator[Row]:
    """Whole rows, so that migrations can run on them, in which only the name is the account's."""
    for pk, username in User.objects.order_by("pk").values_list("pk", "username"):
        if pk in people:
            blank = _deactivated(username)
            yield {name: getattr(blank, name) for name in database.columns_of(User)} | {"id": pk}


def _deactivated(username: str) -> User:
    return User(username=username, is_active=False, password="!")  # which no password matches


def require_opening(user: User) -> None:
    if not (user.is_superuser and user.is_active):
        raise PermissionDenied("Only the admin of this site may create projects.")


def open_archive(*, user: User, file: IO[bytes], most_bytes: int | None = None) -> Membership:
    """As a new project, whose one member is `user`."""
    require_opening(user)
    stored = Reader(file, Kind.ARCHIVE)
    if most_bytes and stored.size > most_bytes:
        raise RefusedError("too_large", "Open an archive of this size with `espalier unarchive`.")
    with copying.up_to_date(stored, Kind.ARCHIVE) as reader, transaction.atomic():
        with blaming("the people"):
            ids = Renumbering(reader, {row["id"]: _person(row).pk for row in reader.rows(User)})
        for table in scope.carried():
            with blaming(table._meta.label_lower):
                database.insert(table, ids.rows(table))
        if len(projects := ids.pairs(Project)[1]) != 1:
            raise DamagedError(f"it holds {len(projects)} projects.")
        project = Project.objects.get(pk=projects[0])
        with blaming("the project"):
            connection.check_constraints([table._meta.db_table for table in scope.carried()])
            project.scheme.to_json()  # or the list of projects would fail on it
            _keep_survey_current(project, ids)
        request_grammar_update(project=project)
        request_preannotation(project=project)
        return project.memberships.create(user=user, role=Role.ADMIN)


def _person(row: Row) -> User:
    username = User.normalize_username(row["username"])
    if not (person := User.objects.filter(username=username).first()):
        person = _deactivated(username)
        try:
            person.full_clean()
        except ValidationError as error:
            raise ValueError(" ".join(error.messages)) from error
        person.save()
    return person


def _keep_survey_current(project: Project, ids: Renumbering) -> None:
    """A survey knows the trees that it read by the sum of their ids."""
    if survey := Survey.objects.filter(project=project).first():
        finished = set(finished_sentences(project).values_list("pk", flat=True))
        former = sum(old for old, new in zip(*ids.pairs(Sentence), strict=True) if new in finished)
        if survey.trees == (summary := summary_of_trees(project)) | {"ids": former}:
            Survey.objects.filter(pk=survey.pk).update(trees=summary)
