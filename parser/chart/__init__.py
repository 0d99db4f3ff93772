"""Phrase-structure grammars: ID/LP rules, and a chart parser with contextual constraints."""

from parser.chart.assisting import rule_model
from parser.chart.dependencies import Valencies, read_valencies
from parser.chart.grammar import Grammar, read_grammar
from parser.chart.parsing import ChartParser, Parses
from parser.chart.treebanks import coverage, estimate
from parser.chart.trees import Parse, Phrase
from parser.grammar_errors import GrammarError, LimitError
from parser.word_graph import Node, read_sentence

__all__ = [
    "ChartParser",
    "Grammar",
    "GrammarError",
    "LimitError",
    "Node",
    "Parse",
    "Parses",
    "Phrase",
    "Valencies",
    "coverage",
    "estimate",
    "read_grammar",
    "read_sentence",
    "read_valencies",
    "rule_model",
]
