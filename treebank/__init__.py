"""Dependency trees, and all that can be done with them without a model."""

from treebank.dictionary import Dictionary
from treebank.dig import ElementaryTree, Grammar, elementary_trees
from treebank.errors import TreebankError
from treebank.evaluation import evaluate
from treebank.formats import read, read_trees, write
from treebank.scheme import NAIST, UD, Scheme, infer_scheme
from treebank.search import AttributeQuery
from treebank.splits import split_of
from treebank.tree import EmptyNode, MultiwordToken, Tree, Word
from treebank.validation import Problem, is_complete, validate

__all__ = [
    "NAIST",
    "UD",
    "AttributeQuery",
    "Dictionary",
    "ElementaryTree",
    "EmptyNode",
    "Grammar",
    "MultiwordToken",
    "Problem",
    "Scheme",
    "Tree",
    "TreebankError",
    "Word",
    "elementary_trees",
    "evaluate",
    "infer_scheme",
    "is_complete",
    "read",
    "read_trees",
    "split_of",
    "validate",
    "write",
]
