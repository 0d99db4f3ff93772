"""Phrase-structure grammars: their trials, valencies and coverage."""
