"""Grammars that linguists write: their versions, trials, and the trees that break them."""
