"""The grammar in force: the newest version that reads without error under today's scheme."""

from functools import lru_cache
from hashlib import sha256
from typing import TYPE_CHECKING, Any, NamedTuple

from django.db.models import QuerySet

from annotator.prepared import first, prepared
from annotator.projects.models import Project
from annotator.rules.models import GrammarKind, Version
from treebank import Scheme, TreebankError

if TYPE_CHECKING:
    from parser.cdg import Grammar


class InForce(NamedTuple):
    version: int  # an id
    number: int
    grammar: Any  # as `read` gives it
    basis: str  # differs whenever a tree's check might


def read(text: str, scheme: Scheme, kind: str = GrammarKind.CONSTRAINTS) -> Any:
    """The `Grammar` of `parser.cdg` or of `parser.chart`."""
    from parser import cdg, chart  # these load numba, which only a grammar is worth

    if kind == GrammarKind.CONSTRAINTS:
        return cdg.read_grammar(text, scheme=scheme)
    # Only the parser finds a cycle of only daughters.
    return chart.ChartParser(chart.read_grammar(text, scheme=scheme)).grammar


def in_force(project: Project, kind: str = GrammarKind.CONSTRAINTS) -> InForce | None:
    newest = first(_newest(project, kind))
    return _in_force(project.pk, kind, newest, _Labels(project.scheme)) if newest else None


@prepared
def _newest(project: Project, kind: str) -> QuerySet[Version, tuple[int, Any]]:
    versions = project.grammar_versions.filter(kind=kind).order_by("-number")
    # An id may be used again after a rollback, but not with the same time.
    return versions.values_list("pk", "created")[:1]


def constraint_grammar(project: Project) -> "Grammar | None":
    return current.grammar if (current := in_force(project)) else None


def version_of(project: Project, kind: str) -> int | None:
    """The id of the version in force."""
    return current.version if (current := in_force(project, kind)) else None


class _Labels:
    """A scheme as a cache's key: equal to another if grammars and trees read alike under both."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        spaces = scheme.space_tag, scheme.space_relation
        self.key = repr((list(scheme.tags), list(scheme.relations), spaces, scheme.tag_column))

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Labels) and self.key == other.key


@lru_cache(maxsize=32)
def _in_force(project: int, kind: str, newest: object, labels: _Labels) -> InForce | None:
    for version in Version.objects.filter(project=project, kind=kind).order_by("-number"):
        if not version.text.strip():
            return None
        try:
            grammar = read(version.text, labels.scheme, kind)
        except TreebankError:
            continue
        basis = sha256((labels.key + version.text).encode()).hexdigest()
        return InForce(version.pk, version.number, grammar, basis)
    return None
