"""A project's chart parser: a grammar, with the estimated probabilities and the valency filter."""

from functools import lru_cache
from typing import TYPE_CHECKING

from annotator.projects.models import Project
from annotator.rules.current import InForce, in_force
from annotator.rules.models import Coverage, GrammarKind, ValencyFilter, ValencyOrigin

if TYPE_CHECKING:
    from parser.chart import ChartParser, Grammar, Valencies


def phrase_rules(project: Project) -> InForce | None:
    return in_force(project, GrammarKind.PHRASES)


def filter_of(project: Project) -> ValencyFilter:
    return ValencyFilter.objects.filter(project=project).first() or ValencyFilter(project=project)


def tuning_of(project: Project) -> tuple[object, ...]:
    """It differs whenever the probabilities or the valencies might."""
    measured = Coverage.objects.filter(version__project=project).values_list("created").last()
    return measured, ValencyFilter.objects.filter(project=project).values_list("changed").first()


def chart_parser(project: Project, grammar: "Grammar") -> "ChartParser":
    return _chart_parser(project, grammar, tuning_of(project))


@lru_cache(maxsize=8)
def _chart_parser(project: Project, grammar: "Grammar", tuning: object) -> "ChartParser":
    from parser.chart import ChartParser  # loads numba, which only a grammar is worth

    # Rules keep their names between versions, so the newest estimate also serves an unsaved text.
    reports = Coverage.objects.filter(version__project=project)
    probabilities = reports.values_list("probabilities", flat=True).last()
    return ChartParser(grammar, probabilities=probabilities, valencies=_valencies(project))


def _valencies(project: Project) -> "Valencies | None":
    from parser.chart import Valencies

    stored = filter_of(project)
    if stored.origin == ValencyOrigin.OFF:
        return None
    frames = {(form, tag): frozenset(map(tuple, each)) for form, tag, each in stored.frames}
    uploaded = stored.origin == ValencyOrigin.LEXICON
    return Valencies(frames, frozenset(stored.complements), of_adjuncts=uploaded)


def stored_fields(valencies: "Valencies") -> dict[str, object]:
    frames = [[form, tag, sorted(each)] for (form, tag), each in valencies.frames.items()]
    return {"frames": frames, "complements": sorted(valencies.complements)}
