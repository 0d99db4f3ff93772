"""What a project holds: documents, sentences and their revisions."""
