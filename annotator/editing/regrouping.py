"""Splitting and joining stored sentences, and reverting either.

Each takes a pair of neighbours from one state to another, and returns the former state, signed,
as the way back. A sentence that is joined away stays as a row, with its revisions.
"""

from dataclasses import dataclass, replace
from hashlib import sha256
from itertools import count
from typing import Any, NamedTuple

from django.core import signing
from django.db import transaction
from django.db.models import F

from annotator.accounts.models import User
from annotator.comments.models import Thread
from annotator.corpus.faults import as_reviewed, lift_repaired_flags
from annotator.corpus.models import FINISHED, Cause, Document, Pins, Sentence, Status
from annotator.corpus.queries import locked, refuse_joined, sentences_of
from annotator.editing.services import append_revision, blocking_problems, refuse_stale
from annotator.errors import ConflictError, RefusedError
from annotator.parsing.models import CandidateList
from annotator.projects.access import Action, lock, require
from annotator.work.claiming import hold
from annotator.work.guards import refuse_change, refuse_copy
from treebank import Tree, TreebankError
from treebank.edits import join_sentences, split_sentence
from treebank.formats import limits, tree_from_json, tree_to_json

SALT = "regrouping, version 1"


class Outcome(NamedTuple):
    sentence: Sentence
    other: int
    undo: str


@dataclass(frozen=True)
class State:
    """What a regrouping sets on a sentence."""

    tree: Tree
    status: str
    pins: Pins
    flagged: bool
    imported: bool

    @classmethod
    def of(cls, each: Sentence) -> "State":
        return cls(each.tree, each.status, each.pins, each.flagged, each.imported)


@transaction.atomic
def split(*, user: User, sentence: Sentence, parent: int, after: int) -> Outcome:
    first = _open(user, sentence, parent)
    whole, scheme = State.of(first), first.project.scheme
    try:
        trees = split_sentence(as_reviewed(whole.tree), after, scheme, _free_sent_id(first))
    except TreebankError as error:
        raise RefusedError("cannot_split", str(error)) from error
    states = []
    for tree, start in zip(trees, (0, after), strict=True):
        done = whole.status in FINISHED and not blocking_problems(tree, scheme)
        status = Status.DONE if done else Status.IN_PROGRESS
        pins = _carried(whole.pins, whole.tree, tree, -start)
        states.append(replace(whole, tree=tree, status=status, pins=pins))
    second = Sentence(project=first.project, document=first.document, joined_to=first)
    outcome = _part(user, first, second, states, [])
    lift_repaired_flags(first, "")
    lift_repaired_flags(second, "")
    return outcome


@transaction.atomic
def join(*, user: User, sentence: Sentence, parent: int) -> Outcome:
    first = _open(user, sentence, parent)
    if not (second := _follower(first)):
        raise RefusedError("cannot_join", "This is the last sentence of its file.")
    refuse_change(user, second)
    a, b = State.of(first), State.of(second)
    try:
        if len(a.tree.words + b.tree.words) > limits.SENTENCE_WORDS:
            raise TreebankError(limits.TOO_MANY_WORDS)
        tree = join_sentences(as_reviewed(a.tree), as_reviewed(b.tree), first.project.scheme)
    except TreebankError as error:
        raise RefusedError("cannot_join", str(error)) from error
    pins = a.pins | _carried(b.pins, b.tree, tree, first.length)
    state = State(tree, Status.IN_PROGRESS, pins, a.flagged or b.flagged, a.imported or b.imported)
    return _unite(user, first, second, state)


@transaction.atomic
def revert(*, user: User, sentence: Sentence, parent: int, undo: str) -> Outcome:
    first = _open(user, sentence, parent)
    try:
        former = signing.loads(undo, salt=f"{SALT} {first.pk}")
    except signing.BadSignature:
        raise RefusedError("invalid", "That is not an undo of this sentence.") from None
    second = Sentence.objects.select_for_update().get(pk=former["second"])
    states = [State(**s | {"tree": tree_from_json(s["tree"])}) for s in former["states"]]
    parting = len(states) == 2
    in_place = second.joined_to_id == first.pk if parting else second == _follower(first)
    if not in_place or former["digest"] != _digest(first, second):
        message = "One of the two sentences has been changed since, so this cannot be reverted."
        raise ConflictError("regrouped_since", message)
    refuse_change(user, second)
    if parting:
        return _part(user, first, second, states, former["threads"])
    return _unite(user, first, second, states[0])


def _open(user: User, sentence: Sentence, parent: int) -> Sentence:
    require(user, sentence.project, Action.ANNOTATE)
    lock(sentence.project)
    refuse_joined(sentence := locked(sentence))
    refuse_copy(sentence)
    refuse_change(user, sentence)
    refuse_stale(sentence, parent)
    return sentence


def _follower(first: Sentence) -> Sentence | None:
    rows = sentences_of(first.project).select_for_update()
    return rows.filter(document=first.document, position=first.position + 1).first()


def _free_sent_id(sentence: Sentence) -> str | None:
    if not sentence.sent_id:
        return None
    rows = sentences_of(sentence.project, with_joined=True)
    names = (f"{sentence.sent_id}-{number}" for number in count(2))
    return next(name for name in names if not rows.filter(sent_id=name).exists())


def _carried(pins: Pins, old: Tree, new: Tree, shift: int) -> Pins:
    """The pins of words that moved by `shift`, less those of arcs that were cut."""
    carried = {}
    for word, kinds in pins.items():
        if 0 < (place := int(word) + shift) <= len(new.words):
            head = old.words[int(word) - 1].head
            intact = new.words[place - 1].head == (head and head + shift) and (
                not head or head + shift > 0
            )
            if kept := [kind for kind in kinds if intact or kind in ("word", "tag")]:
                carried[str(place)] = kept
    return carried


def _part(
    user: User, first: Sentence, second: Sentence, states: list[State], threads: list[int]
) -> Outcome:
    """`threads` go to the second sentence, if they have no word to go by."""
    whole = State.of(first)
    _make_room(first, 1)
    second.joined_to, second.position = None, first.position + 1
    _set(user, first, states[0], Cause.SPLIT)
    _set(user, second, states[1], Cause.SPLIT)
    if first.status not in FINISHED or second.status not in FINISHED:
        hold(second, hold(first, user).user)
    for thread in Thread.objects.filter(sentence=first):
        if word := thread.word_in(whole.tree):
            later = word > first.length
            thread.attach(states[later].tree, word - later * first.length)
        else:
            later = thread.pk in threads
        thread.sentence = second if later else first
        thread.save(update_fields=["sentence", "forms", "anchor"])
    return _outcome(first, second, [whole], [])


def _unite(user: User, first: Sentence, second: Sentence, state: State) -> Outcome:
    former = [State.of(first), State.of(second)]
    moved = list(second.threads.values_list("pk", flat=True))
    for thread in Thread.objects.filter(sentence__in=[first, second]):
        later = thread.pk in moved
        if word := thread.word_in(former[later].tree):
            thread.attach(state.tree, word + later * first.length)
        thread.sentence = first
        thread.save(update_fields=["sentence", "forms", "anchor"])
    second.joined_to = first
    # As an unfinished revision, it leaves the grammar and is safe from the parser.
    _set(user, second, replace(former[1], status=Status.IN_PROGRESS), Cause.JOIN)
    _set(user, first, state, Cause.JOIN)
    _make_room(first, -1)
    if first.status not in FINISHED:
        hold(first, user)
    return _outcome(first, second, former, moved)


def _make_room(first: Sentence, places: int) -> None:
    later = sentences_of(first.project).filter(document=first.document, position__gt=first.position)
    later.update(position=F("position") + places)
    Document.objects.filter(pk=first.document_id).update(size=F("size") + places)


def _set(user: User, sentence: Sentence, state: State, cause: Cause) -> None:
    sentence.flagged, sentence.imported = state.flagged, state.imported
    append_revision(user, sentence, state.tree, state.status, state.pins, cause)
    CandidateList.objects.filter(sentence=sentence).delete()  # they are trees of other words


def _outcome(first: Sentence, second: Sentence, states: list[State], threads: list[int]) -> Outcome:
    former: dict[str, Any] = {
        "second": second.pk,
        "states": [vars(state) | {"tree": tree_to_json(state.tree)} for state in states],
        "threads": threads,
        "digest": _digest(first, second),
    }
    return Outcome(
        first, second.pk, signing.dumps(former, salt=f"{SALT} {first.pk}", compress=True)
    )


def _digest(*sentences: Sentence) -> str:
    return sha256(ascii([as_reviewed(each.tree) for each in sentences]).encode()).hexdigest()
