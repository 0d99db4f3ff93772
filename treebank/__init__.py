"""Dependency trees, and all that can be done with them without a model."""

from treebank.attribute_query import AttributeQuery
from treebank.dictionary import Dictionary
from treebank.dig import ElementaryTree, Grammar, elementary_trees
from treebank.dig_file import DigFile, read_dig
from treebank.errors import TreebankError
from treebank.evaluation import evaluate
from treebank.formats import read, read_trees, write
from treebank.query import Corpus, Matches, RequestError, search
from treebank.scheme import NAIST, UD, Scheme, infer_scheme
from treebank.splits import split_of
from treebank.tree import EmptyNode, MultiwordToken, Tree, Word
from treebank.validation import Problem, is_complete, validate

__all__ = [
    "NAIST",
    "UD",
    "AttributeQuery",
    "Corpus",
    "Dictionary",
    "DigFile",
    "ElementaryTree",
    "EmptyNode",
    "Grammar",
    "Matches",
    "MultiwordToken",
    "Problem",
    "RequestError",
    "Scheme",
    "Tree",
    "TreebankError",
    "Word",
    "elementary_trees",
    "evaluate",
    "infer_scheme",
    "is_complete",
    "read",
    "read_dig",
    "read_trees",
    "search",
    "split_of",
    "validate",
    "write",
]
