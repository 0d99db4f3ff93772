"""Which rows a project's archive carries.

Every model is in one of the lists, but for the project itself and its people, who go by name alone.
"""

from typing import Any

from django.apps import apps
from django.db.models import QuerySet

from annotator.backup.database import Table
from annotator.corpus.models import Document
from annotator.projects.models import Project

# Each table, with the foreign key that leads towards the project.
_OWNERS = {
    "corpus.document": "project",
    "corpus.sentence": "document",
    "corpus.revision": "sentence",
    "corpus.lexiconentry": "document",
    "corpus.taggedsentence": "document",
    "comments.thread": "sentence",
    "comments.comment": "thread",
    "dashboard.corrections": "sentence",
    "grammar.rule": "project",
    "grammar.order": "rule",
    "grammar.use": "order",
    "grammar.verdict": "rule",
    "parsing.parsermodel": "project",
    "parsing.candidatelist": "sentence",
    "parsing.relatedtreebank": "project",
    "rules.version": "project",
    "rules.check": "sentence",
    "rules.breach": "found_by",
    "rules.valencyfilter": "project",
    "rules.coverage": "version",
    "rules.miss": "coverage",
    "scheme.guidelines": "project",
    "scheme.relabelling": "project",
    "scheme.relabelled": "relabelling",
    "search.savedsearch": "project",
    "search.replacement": "project",
    "search.replaced": "replacement",
    "suspects.survey": "project",
    "suspects.suspect": "survey",
    "suspects.confirmation": "sentence",
    "work.assignment": "sentence",
}
CACHES = {"parsing.encodedsentence"}  # large, and made again when needed; backups lack them too
LEFT_OUT = {
    # Secrets and rights.
    "accounts.failedlogin",
    "accounts.resetlink",
    "accounts.token",
    "accounts.user_groups",
    "accounts.user_user_permissions",
    "auth.group",
    "auth.group_permissions",
    "auth.permission",
    "contenttypes.contenttype",
    "parsing.encoderpermission",
    "projects.invitation",
    "projects.membership",
    "server.secretkey",
    "sessions.session",
    # Work in progress on this site.
    "exchange.uploadedfile",
    "jobs.job",
    *CACHES,
}


def carried() -> list[Table]:
    return [Project, *map(apps.get_model, _OWNERS)]


def rows_of(project: Project, table: Table) -> QuerySet[Any]:
    if table is Project:
        return Project.objects.filter(pk=project.pk)
    if table is Document:
        return project.documents.filter(importing=None)
    owner = table._meta.get_field(_OWNERS[table._meta.label_lower])
    assert isinstance(owner.related_model, type)
    owners = rows_of(project, owner.related_model).values("pk")
    return table._base_manager.filter(**{f"{owner.name}__in": owners})
