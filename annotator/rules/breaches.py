"""Which finished trees break the grammar in force, as far as they have been checked."""

from typing import Any

from django.db.models import Count, Exists, F, OuterRef, QuerySet

from annotator.corpus.models import Sentence
from annotator.corpus.queries import finished_sentences
from annotator.projects.models import Project
from annotator.rules.current import InForce, in_force
from annotator.rules.models import Breach, Check
from annotator.rules.problems import constraint_problems

MOST_RECHECKED = 20  # within a request; any more wait for the worker


def unchecked(project: Project, current: InForce) -> QuerySet[Sentence]:
    fresh = Check.objects.filter(
        sentence=OuterRef("pk"), revision=OuterRef("revision"), basis=current.basis
    )
    return finished_sentences(project).filter(~Exists(fresh))


def breaches_of(project: Project, current: InForce) -> QuerySet[Breach]:
    return Breach.objects.filter(found_by__in=_fresh_checks(project, current))


def constraint_lines(current: InForce) -> dict[str, int | None]:
    """Each text once, in the order of writing, and then the table of labels."""
    from parser.cdg.grammar import TABLE

    lines: dict[str, int | None] = {}
    for constraint in sorted(current.grammar.constraints, key=lambda each: each.line):
        lines.setdefault(constraint.name, constraint.line)
    return lines | {TABLE: None}


def tally(project: Project, current: InForce) -> dict[str, Any]:
    breaches, trees = breaches_of(project, current), Count("found_by", distinct=True)
    counts = dict(breaches.values_list("constraint").annotate(trees))
    return {
        "waiting": unchecked(project, current).count(),
        "skipped": _fresh_checks(project, current).filter(skipped=True).count(),
        "broken": breaches.aggregate(trees=trees)["trees"],
        "constraints": [
            {"index": index, "text": text, "line": line, "trees": counts.get(text, 0)}
            for index, (text, line) in enumerate(constraint_lines(current).items())
            if line or current.grammar.table or text in counts
        ],
    }


def broken_places(project: Project) -> set[tuple[int, int]]:
    """Sentence and word ids. A tree that is being repaired keeps its other faults meanwhile."""
    if not (current := in_force(project)):
        return set()
    places = set(breaches_of(project, current).values_list("found_by__sentence", "word"))
    known = Breach.objects.filter(found_by__basis=current.basis, found_by__sentence=OuterRef("pk"))
    saved = unchecked(project, current).filter(Exists(known)).order_by("-stamp")
    for sentence in saved[:MOST_RECHECKED]:
        problems = constraint_problems(current.grammar, sentence.tree, project.scheme)
        places.update((sentence.pk, problem.word) for problem in problems if problem.word)
    return places


def _fresh_checks(project: Project, current: InForce) -> QuerySet[Check]:
    return Check.objects.filter(
        sentence__in=finished_sentences(project).order_by(),
        revision=F("sentence__revision"),
        basis=current.basis,
    )
