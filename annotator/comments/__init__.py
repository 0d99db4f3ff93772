"""Threads of comments on a sentence or one of its words."""
