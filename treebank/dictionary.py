"""The morphosyntactic dictionary: each word with the tags that it can have, maybe none."""

from collections.abc import Iterable

Dictionary = dict[str, tuple[str, ...]]


def build_dictionary(entries: Iterable[tuple[str, Iterable[str]]]) -> Dictionary:
    """Gather entries. A word that is listed again adds to its tags."""
    dictionary: Dictionary = {}
    for word, tags in entries:
        dictionary[word] = tuple(dict.fromkeys([*dictionary.get(word, ()), *tags]))
    return dictionary
