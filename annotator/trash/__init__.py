"""Deleting documents and projects, in a way that can be undone."""
