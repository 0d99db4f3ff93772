"""Backups of the whole site, and archives of one project, in one format."""
