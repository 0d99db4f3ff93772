from django.db import transaction

from annotator.accounts.models import User
from annotator.comments.models import Thread
from annotator.corpus.models import Sentence
from annotator.corpus.queries import locked, refuse_joined
from annotator.errors import RefusedError
from annotator.projects.access import Action, require
from treebank.tree import Tree


@transaction.atomic
def start_thread(
    *, user: User, sentence: Sentence, text: str, word: int | None = None, tree: Tree | None = None
) -> Thread:
    """`word` is an id in `tree`, which may be unsaved. By default it is the current one."""
    require(user, sentence.project, Action.ANNOTATE)
    refuse_joined(sentence := locked(sentence))
    thread = Thread(project=sentence.project, sentence=sentence)
    if word is not None:
        tree = tree or sentence.tree
        if not 0 < word <= len(tree.words):
            raise RefusedError("invalid", f"The sentence has no word {word}.")
        thread.attach(tree, word)
    thread.save()
    thread.comments.create(author=user, text=text)
    return thread


@transaction.atomic
def reply(*, user: User, thread: Thread, text: str) -> None:
    """It reopens a resolved thread, where it would otherwise go unseen."""
    set_resolved(user=user, thread=thread, resolved=False)
    thread.comments.create(author=user, text=text)


def set_resolved(*, user: User, thread: Thread, resolved: bool) -> None:
    require(user, thread.project, Action.ANNOTATE)
    thread.resolved_by = user if resolved else None
    thread.save(update_fields=["resolved_by"])
