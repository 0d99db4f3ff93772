"""What drafts a project's trees: its model, its written grammars, or these together."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from annotator.corpus.queries import dictionary_of
from annotator.projects.models import Project
from annotator.rules.phrases.current import chart_parser
from treebank import Tree, TreebankError

if TYPE_CHECKING:
    from parser import Candidate, Model, chart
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


def by_rules(project: Project, grammar: "chart.Grammar", model: "Model | None") -> "Model":
    """On the model's lattice, or else on the dictionary's."""
    from parser.chart import rule_model

    parser, words = chart_parser(project, grammar), dictionary_of(project)
    return rule_model(parser, project.scheme, project.language, model=model, dictionary=words)


def rule_candidates(model: "Model", tree: Tree, pins: dict[int, Any], k: int) -> list["Candidate"]:
    """Where the lattice has no parse, the tree's own words may: it need not hold them."""
    own_words: dict[int, Any] = {
        word: ["word", *pins.get(word, ())] for word in range(1, len(tree.words) + 1)
    }
    for kept in (pins, pins | own_words):
        with suppress(TreebankError):  # no full parse, or none within the limits
            return model.reparse(tree, kept, k=k)
    return []
