"""A project's labels, guidelines and lexicon."""
