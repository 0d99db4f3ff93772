"""Constraint Dependency Grammar: guidelines that check trees, and parsing with no treebank."""

from parser.cdg.checking import Violation, check
from parser.cdg.grammar import Grammar, read_grammar
from parser.cdg.network import Network
from parser.cdg.pruning import pruned
from parser.cdg.unaided import GrammarParser
from parser.grammar_errors import GrammarError, LimitError
from parser.word_graph import Node, read_sentence

__all__ = [
    "Grammar",
    "GrammarError",
    "GrammarParser",
    "LimitError",
    "Network",
    "Node",
    "Violation",
    "check",
    "pruned",
    "read_grammar",
    "read_sentence",
]
