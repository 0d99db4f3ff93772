"""What a replacement would do to each sentence, or why it cannot. Nothing here writes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from django.db.models import QuerySet

from annotator.accounts.models import User
from annotator.corpus.models import Sentence
from annotator.corpus.queries import sentences_of
from annotator.editing.services import blocking_problems
from annotator.errors import RefusedError
from annotator.projects.access import Action, require_role
from annotator.projects.models import Project
from annotator.search.finding import Found, Match
from annotator.work.guards import BLIND
from annotator.work.queries import in_blind_work
from treebank import Scheme, Tree

MOST_SENTENCES = 1_000  # everyone else's saves wait while a batch is written
CHANGED = "This sentence has changed since it was shown."
_BATCH = 500


class Edit(NamedTuple):
    """None leaves that part of the word as it is."""

    word: int
    tag: str | None = None
    relation: str | None = None
    head: int | None = None


@dataclass
class Step:
    """The edits of one sentence, with either the tree that they give or the reason against them."""

    sentence: Sentence
    edits: Sequence[Edit]
    tree: Tree | None = None
    message: str = ""


@dataclass
class Plan:
    steps: list[Step]
    refused: list[Step]
    unchanged: int = 0
    more: bool = False


def replaceable(project: Project) -> QuerySet[Sentence]:
    """Rows for `step_for`."""
    return sentences_of(project, with_joined=True).annotate(blind=in_blind_work())


def step_for(sentence: Sentence, stamp: int, edits: Sequence[Edit], scheme: Scheme) -> Step:
    """With neither a tree nor a message if the edits change nothing."""
    if sentence.stamp != stamp or sentence.joined_to_id:
        return Step(sentence, edits, message=CHANGED)
    if vars(sentence).get("blind"):
        return Step(sentence, edits, message=BLIND)
    before = sentence.tree
    words, edits = list(before.words), list(dict.fromkeys(edits))
    if len({edit.word for edit in edits}) < len(edits):
        return Step(sentence, edits, message="Two matches give one word different heads.")
    for place, tag, relation, head in edits:
        if not 0 < place <= len(words):
            return Step(sentence, edits, message=f"The sentence has no word {place}.")
        word = scheme.with_tag(words[place - 1], tag) if tag else words[place - 1]
        words[place - 1] = word._replace(
            relation=relation or word.relation, head=word.head if head is None else head
        )
    if (tree := before.with_words(words)) == before:
        return Step(sentence, edits)
    # A word of an unfinished tree may get its head before its relation.
    problems = [p for p in blocking_problems(tree, scheme) if p.code != "no-relation"]
    known = blocking_problems(before, scheme) if problems else []
    if new := [problem for problem in problems if problem not in known]:
        worst = next((problem for problem in new if problem.code == "cycle"), new[0])
        return Step(sentence, edits, message=worst.message)
    return Step(sentence, edits, tree)


def plan(
    *,
    user: User,
    found: Found,
    node: str,
    tag: str | None = None,
    relation: str | None = None,
    head: str | None = None,
    only: Sequence[str] | None = None,
    skip: Sequence[str] = (),
) -> Plan:
    """Set these on `node` in the matches with the keys `only`, or in all but those in `skip`."""
    require_role(user, found.project, Action.REPLACE)
    if not (tag or relation or head):
        raise RefusedError("invalid", "Give a tag, a relation or a head to set.")
    for name in filter(None, (node, head)):
        if name not in found.matches.names:
            raise RefusedError("invalid", f"The pattern has no node “{name}”.")
    scheme, result = found.project.scheme, Plan([], [])
    for sentence, stamp, matches in _ticked(found, only, skip):
        edits = [Edit(m.nodes[node], tag, relation, m.nodes.get(head or "")) for m in matches]
        step = step_for(sentence, stamp, edits, scheme)
        if step.tree and len(result.steps) == MOST_SENTENCES:
            result.more = True
            break
        if step.tree:
            result.steps.append(step)
        elif step.message:
            result.refused.append(step)
        else:
            result.unchanged += 1
    return result


def _ticked(
    found: Found, only: Sequence[str] | None, skip: Sequence[str]
) -> Iterator[tuple[Sentence, int, list[Match]]]:
    """Each sentence, the stamp under which the user saw it, and its ticked matches."""
    wanted, skipped = set(only or ()), set(skip)
    keys = (map(int, key.split("-")) for key in [*wanted, *skipped])
    seen: dict[int, int] = {}
    for sentence_id, stamp, *_ in keys:
        seen[sentence_id] = min(stamp, seen.get(sentence_id, stamp))
    every = (m for start in range(0, len(found), _BATCH) for m in found[start : start + _BATCH])
    ticked = (m for m in every if (m.key not in skipped if only is None else m.key in wanted))
    groups = {pk: list(matches) for pk, matches in groupby(ticked, lambda match: match.sentence)}
    # A ticked match that is gone is reported, not dropped.
    ids = list(groups) if only is None else list(dict.fromkeys([*groups, *sorted(seen)]))
    rows = replaceable(found.project).select_related("document")
    for start in range(0, len(ids), _BATCH):
        sentences = rows.in_bulk(part := ids[start : start + _BATCH])
        for pk in filter(sentences.__contains__, part):
            matches = groups.get(pk, [])
            yield sentences[pk], seen[pk] if pk in seen else matches[0].stamp, matches
