"""Deleting only marks a document or a project, so that all of it can come back."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from annotator.accounts.models import User
from annotator.corpus.models import Document, DocumentKind
from annotator.corpus.queries import documents_of, next_stamp
from annotator.exchange.importing import free_name
from annotator.grammar.extraction import withdraw
from annotator.grammar.services import request_grammar_update
from annotator.jobs.services import stop
from annotator.parsing.services import dictionary_changed, request_preannotation
from annotator.projects.access import Action, check_role, lock, require
from annotator.projects.models import Membership, Project


@transaction.atomic
def delete_document(*, user: User, document: Document) -> None:
    require(user, document.project, Action.MANAGE)
    lock(document.project)
    document.deleted = timezone.now()
    withdraw(document)
    _moved(document)


@transaction.atomic
def restore_document(*, user: User, document: Document) -> None:
    """Under another name, if its own has been taken meanwhile."""
    require(user, project := document.project, Action.MANAGE)
    lock(project)
    others = documents_of(project).exclude(pk=document.pk)
    document.name = free_name(document.name, set(others.values_list("name", flat=True)))
    document.deleted = None
    _moved(document)
    _catch_up(project)


def _moved(document: Document) -> None:
    document.save(update_fields=["name", "deleted"])
    document.sentences.update(stamp=next_stamp(document.project))  # for search
    if document.kind == DocumentKind.DICTIONARY:
        dictionary_changed(project=document.project)


@transaction.atomic
def delete_project(*, user: User, project: Project) -> None:
    require(user, project, Action.MANAGE)
    lock(project)
    stop(project, project.jobs.all())
    Project.objects.filter(pk=project.pk).update(deleted=timezone.now())


def deleted_projects(user: User) -> QuerySet[Membership]:
    return user.memberships.filter(project__deleted__isnull=False).select_related("project")


@transaction.atomic
def restore_project(*, membership: Membership) -> None:
    check_role(membership.role, Action.MANAGE)
    membership.project.deleted = None
    membership.project.save(update_fields=["deleted"])
    _catch_up(membership.project)


def _catch_up(project: Project) -> None:
    request_grammar_update(project=project)
    request_preannotation(project=project)
