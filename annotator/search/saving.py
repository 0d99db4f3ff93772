"""Saved searches, which all of a project's members see."""

from annotator.accounts.models import User
from annotator.projects.access import Action, require
from annotator.projects.models import Project
from annotator.search.models import SavedSearch


def save_search(*, user: User, project: Project, name: str, query: str) -> SavedSearch:
    require(user, project, Action.ANNOTATE)
    return SavedSearch.objects.create(project=project, author=user, name=name, query=query)


def forget_search(*, user: User, saved: SavedSearch) -> None:
    require(user, saved.project, Action.ANNOTATE if saved.author == user else Action.MANAGE)
    saved.delete()
