"""The queue as it stands: the last survey, brought up to the edits and marks made since."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any, NamedTuple

from django.db.models import F, OuterRef, Q, QuerySet, Subquery

from annotator.corpus.models import Revision
from annotator.corpus.packing import unpack_tree
from annotator.corpus.queries import sentences_of
from annotator.grammar.browsing import usual_rules
from annotator.grammar.queries import approved_rules, rejected_rules, rule_problems, wrong_places
from annotator.projects.models import Project
from annotator.rules.breaches import broken_places
from annotator.rules.current import constraint_grammar
from annotator.rules.problems import CONSTRAINT, constraint_problems
from annotator.suspects.carrying import Edit, drop_rarity
from annotator.suspects.models import Confirmation, Suspect
from parser.spotting.findings import EXAMPLES


class Entry(NamedTuple):
    """Just enough to rank and filter, since only a page of them is shown."""

    sentence: int
    word: int
    kinds: Sequence[str] = ()
    score: float = -inf
    suspect_id: int | None = None
    revised: Suspect | None = None  # if edits or marks have changed what is stored


def queue_of(project: Project) -> list[Entry]:
    """Uses of wrong rules first, then broken constraints, and then by score."""
    entries = {(each.sentence, each.word): each for each in _surveyed(project)}
    for kind, places in (CONSTRAINT, broken_places(project)), ("rejected", wrong_places(project)):
        for place in places:
            entry = entries.get(place) or Entry(*place)
            entries[place] = entry._replace(kinds=[kind, *entry.kinds])
    for place in _confirmed(project):
        entries.pop(place, None)
    return sorted(
        entries.values(),
        key=lambda e: ("rejected" not in e.kinds, CONSTRAINT not in e.kinds, -e.score, *e[:2]),
    )


def _surveyed(project: Project) -> Iterator[Entry]:
    rows = Suspect.objects.filter(survey__project=project, sentence__joined_to=None)
    rows = rows.filter(sentence__document__deleted=None)
    approved, edits = approved_rules(project), _edits(project, rows)
    affected = ~Q(revision=F("sentence__revision")) | (~Q(rare_rules=[]) if approved else Q())
    plain = rows.exclude(affected).values_list("sentence", "word", "kinds", "score", "pk")
    yield from (Entry(*row) for row in plain)
    for suspect in rows.filter(affected):
        if edit := edits.get((suspect.sentence_id, suspect.revision)):
            edit.carry(suspect)
        if approved.intersection(suspect.rare_rules):
            drop_rarity(suspect)
        if suspect.reasons:
            place = suspect.sentence_id, suspect.word
            yield Entry(*place, suspect.kinds, suspect.score, suspect.pk, suspect)


def _confirmed(project: Project) -> Iterator[tuple[int, int]]:
    rows = Confirmation.objects.filter(sentence__project=project)
    edits = _edits(project, rows)
    for sentence, revision, word in rows.values_list("sentence", "revision", "word"):
        edit = edits.get((sentence, revision))
        if not edit or edit.old.words == edit.new.words:
            yield sentence, word


def _edits(project: Project, rows: QuerySet[Any]) -> dict[tuple[int, int], Edit]:
    """By sentence and revision, for the rows whose sentence has been saved since."""
    then = Revision.objects.filter(sentence=OuterRef("sentence"), number=OuterRef("revision"))
    stale = rows.exclude(revision=F("sentence__revision"))
    pairs = stale.annotate(old=Subquery(then.values("packed_tree"))).values_list(
        "sentence", "revision", "old", "sentence__packed_tree"
    )
    return {
        (sentence, revision): Edit(unpack_tree(old), unpack_tree(new), project.scheme)
        for sentence, revision, old, new in pairs.distinct()
    }


def describe(project: Project, entries: Sequence[Entry]) -> list[dict[str, Any]]:
    """With their trees, reasons and examples."""
    stored = Suspect.objects.in_bulk([entry.suspect_id for entry in entries])
    ids = {entry.sentence for entry in entries}
    ids |= {example[0] for suspect in stored.values() for example in suspect.examples}
    sentences = sentences_of(project).select_related("document").in_bulk(ids)
    rejected = rejected_rules(project)
    forms = {
        entry[:2]: word.form
        for entry in entries
        if "rejected" in entry.kinds and entry.sentence in sentences
        for word in sentences[entry.sentence].tree.words[entry.word - 1 : entry.word]
    }
    others = usual_rules(project, set(forms.values()), rejected, EXAMPLES)
    grammar = constraint_grammar(project)
    broken = {
        pk: constraint_problems(grammar, sentences[pk].tree, project.scheme)
        for pk in {entry.sentence for entry in entries if CONSTRAINT in entry.kinds}
        & set(sentences)
    }
    described = []
    for entry in entries:
        if not (sentence := sentences.get(entry.sentence)):
            continue  # joined to another a moment ago
        suspect = entry.revised or stored.get(entry.suspect_id) or Suspect(reasons=[], examples=[])
        wrong = "rejected" in entry.kinds
        marked = rule_problems(sentence.tree, project.scheme, rejected if wrong else ())
        problems = [p for p in (*marked, *broken.get(sentence.pk, ())) if p.word == entry.word]
        usual = suspect.usual
        examples = [
            {"sentence": sentences[pk], "word": word}
            for pk, revision, word in suspect.examples
            if pk in sentences and sentences[pk].revision == revision
        ]
        if not usual and (form := forms.get(entry[:2], "")) in others:
            text, uses = others[form]
            usual = f"Its commonest other rule is {text}."
            examples = [{"sentence": use.sentence, "word": use.word} for use in uses]
        described.append(
            {
                "sentence": sentence,
                "word": entry.word,
                "score": suspect.score,
                "kinds": entry.kinds,
                "reasons": [p.message for p in problems] + suspect.reasons,
                "constraints": [p.message for p in problems if p.code == CONSTRAINT],
                "fix": suspect.fix,
                "usual": usual,
                "examples": examples,
            }
        )
    return described
