"""Saving a person's work on a sentence."""
