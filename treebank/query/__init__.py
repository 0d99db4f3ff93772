"""Structural search, with the requests of Grew."""

from treebank.query.corpus import Corpus
from treebank.query.matches import Matches, search
from treebank.query.request import RequestError

__all__ = ["Corpus", "Matches", "RequestError", "search"]
