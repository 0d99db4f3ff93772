"""What drafts a project's trees: its model, its constraint grammar, or the two together."""

from typing import TYPE_CHECKING

from annotator.corpus.queries import dictionary_of
from annotator.projects.models import Project
from treebank import TreebankError

if TYPE_CHECKING:
    from parser import Model
    from parser.cdg import Grammar, GrammarParser


def guided(model: "Model", grammar: "Grammar | None") -> "Model":
    if grammar is None:
        return model
    from parser.cdg import pruned  # loads numba, which other requests should not wait for

    try:
        return pruned(model, grammar)
    except TreebankError:  # an uploaded model may be of a preset that has no lattice to prune
        return model


def unaided(project: Project, grammar: "Grammar") -> "GrammarParser":
    from parser.cdg import GrammarParser

    return GrammarParser(grammar, project.scheme, project.language, dictionary_of(project))
