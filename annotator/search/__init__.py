"""Finding trees, and changing many at once."""
