"""The queue as it stands: the last survey, brought up to the edits and marks made since."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.db.models import F, OuterRef, QuerySet, Subquery

from annotator.corpus.models import Revision, Sentence
from annotator.corpus.packing import unpack_tree
from annotator.corpus.queries import sentences_of
from annotator.grammar.browsing import GrammarView
from annotator.grammar.queries import approved_rules, rejected_rules, rule_problems, wrong_places
from annotator.projects.models import Project
from annotator.suspects.carrying import Edit, drop_rarity
from annotator.suspects.models import Confirmation, Suspect
from parser.spotting.findings import EXAMPLES
from treebank import elementary_trees


class Entry(NamedTuple):
    sentence: int
    word: int
    rejected: bool  # its rule was marked wrong
    suspect: Suspect | None

    @property
    def kinds(self) -> list[str]:
        return ["rejected"] * self.rejected + (self.suspect.kinds if self.suspect else [])


def queue_of(project: Project) -> list[Entry]:
    """Uses of wrong rules first, and then by score."""
    suspects = {(each.sentence_id, each.word): each for each in _suspects(project)}
    wrong = wrong_places(project)
    places = (suspects.keys() | wrong) - set(_confirmed(project))
    entries = (Entry(*place, place in wrong, suspects.get(place)) for place in places)
    return sorted(
        entries,
        key=lambda e: (not e.rejected, not e.suspect, e.suspect and -e.suspect.score, e[:2]),
    )


def _suspects(project: Project) -> Iterator[Suspect]:
    rows = Suspect.objects.filter(survey__project=project, sentence__joined_to=None)
    approved = approved_rules(project)
    edits = _edits(project, rows)
    for suspect in rows:
        if edit := edits.get((suspect.sentence_id, suspect.revision)):
            edit.carry(suspect)
        if approved.intersection(suspect.rare_rules):
            drop_rarity(suspect)
        if suspect.reasons:
            yield suspect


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
    ids = {entry.sentence for entry in entries}
    ids |= {each[0] for entry in entries if entry.suspect for each in entry.suspect.examples}
    sentences = sentences_of(project).select_related("document").in_bulk(ids)
    rejected = rejected_rules(project)
    described = []
    for entry in entries:
        if not (sentence := sentences.get(entry.sentence)):
            continue  # joined to another a moment ago
        suspect = entry.suspect or Suspect(reasons=[], examples=[], usual="")
        problems = rule_problems(sentence.tree, project.scheme, rejected if entry.rejected else ())
        usual = suspect.usual
        examples = [
            {"sentence": sentences[pk], "word": word}
            for pk, revision, word in suspect.examples
            if pk in sentences and sentences[pk].revision == revision
        ]
        if entry.rejected and not usual:
            usual, examples = _usual_rule(project, sentence, entry.word, rejected)
        described.append(
            {
                "sentence": sentence,
                "word": entry.word,
                "score": suspect.score,
                "kinds": entry.kinds,
                "reasons": [p.message for p in problems if p.word == entry.word] + suspect.reasons,
                "fix": suspect.fix,
                "usual": usual,
                "examples": examples,
            }
        )
    return described


def _usual_rule(
    project: Project, sentence: Sentence, word: int, rejected: set[str]
) -> tuple[str, list[dict[str, Any]]]:
    """The commonest rule of the word, with any tag, that is not marked wrong."""
    for own in elementary_trees(sentence.tree, project.scheme)[word - 1 : word]:
        grammar = GrammarView(project, own.form)
        ids = grammar.rule_ids(rarest_first=False)
        for rule in map(project.rules.in_bulk(ids).__getitem__, ids):
            if rejected.isdisjoint({rule.text, text := rule.text_for(own.form)}):
                uses = grammar.uses(rule.pk).order_by("pk")[:EXAMPLES]
                examples = [{"sentence": use.sentence, "word": use.word} for use in uses]
                return f"Its commonest other rule is {text}.", examples
    return "", []
