"""Treebank files: reading them as people save them, and writing every byte back."""

from treebank.formats.archive import unpack
from treebank.formats.json_form import tree_from_json, tree_to_json
from treebank.formats.losses import Losses
from treebank.formats.reading import READ_FORMATS, TREEBANK_FORMATS, Reading, read, read_trees
from treebank.formats.writing import write

__all__ = [
    "READ_FORMATS",
    "TREEBANK_FORMATS",
    "Losses",
    "Reading",
    "read",
    "read_trees",
    "tree_from_json",
    "tree_to_json",
    "unpack",
    "write",
]
