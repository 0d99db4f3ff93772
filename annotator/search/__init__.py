"""Finding trees by their words, tags and relations."""
