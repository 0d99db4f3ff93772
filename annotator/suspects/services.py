from django.db import transaction

from annotator.accounts.models import User
from annotator.corpus.models import Sentence
from annotator.corpus.queries import finished_sentences, locked
from annotator.editing.services import refuse_stale
from annotator.errors import RefusedError
from annotator.jobs.models import Job, Kind
from annotator.jobs.services import enqueue_catch_up
from annotator.projects.access import Action, require
from annotator.projects.models import Project


@transaction.atomic
def request_survey(*, user: User, project: Project) -> Job:
    require(user, project, Action.ANNOTATE)
    if not finished_sentences(project).exists():
        raise RefusedError("too_few_trees", "There is no finished tree to check yet.")
    return enqueue_catch_up(project=project, kind=Kind.SUSPECTS, title="Look for errors")


@transaction.atomic
def confirm(*, user: User, sentence: Sentence, revision: int, word: int, correct: bool) -> None:
    """Record that a word is correct as it stands in that revision, or take that back."""
    require(user, sentence.project, Action.ANNOTATE)
    sentence = locked(sentence)
    if correct:
        refuse_stale(sentence, revision)
        if word > sentence.length or not revision:
            raise RefusedError("invalid", f"The sentence has no word {word}.")
    sentence.confirmations.filter(word=word).delete()
    if correct:
        sentence.confirmations.create(revision=revision, word=word, author=user)
