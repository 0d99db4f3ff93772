"""The queue of words that may be annotated wrongly."""
