"""Decoders: they take scores, and know nothing of how the scores were made."""
