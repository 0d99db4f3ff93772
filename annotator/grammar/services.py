from django.db import transaction

from annotator.accounts.models import User
from annotator.grammar.models import Rule
from annotator.jobs.models import Job, Kind
from annotator.jobs.services import enqueue_catch_up
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project


@transaction.atomic
def request_grammar_update(*, project: Project) -> Job:
    """For services that have changed which trees are finished."""
    return enqueue_catch_up(project=project, kind=Kind.GRAMMAR, title="Extract the grammar")


@transaction.atomic
def mark_rule(*, user: User, rule: Rule, form: str, right: bool | None) -> None:
    """For one word, or with an empty `form` for all. None takes the mark away."""
    require(user, rule.project, Action.JUDGE)
    lock(rule.project)
    rule.verdicts.filter(form=form).delete()
    if right is not None:
        rule.verdicts.create(form=form, right=right, author=user)
