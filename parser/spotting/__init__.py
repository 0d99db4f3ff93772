"""Error spotting: which words of a treebank are most likely to be annotated wrongly."""
