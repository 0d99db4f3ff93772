"""The encoder's vectors of a project's training sentences. They are in the database, so that no
worker encodes a sentence that another has."""

from collections.abc import Iterator, Mapping, Sequence

from annotator.parsing.models import EncodedSentence
from annotator.projects.models import Project

_TOGETHER = 200  # rows


class ProjectVectors:
    """A `VectorCache` that keeps what the latest training used."""

    def __init__(self, project: Project) -> None:
        self._project, self._rows = project, EncodedSentence.objects.filter(project=project)

    def read(self, keys: Sequence[str]) -> Iterator[tuple[str, bytes]]:
        stored = set(self._rows.values_list("key", flat=True))
        for some in _in_parts(stored.difference(keys)):
            self._rows.filter(key__in=some).delete()
        for some in _in_parts(stored.intersection(keys)):
            for key, data in self._rows.filter(key__in=some).values_list("key", "vectors"):
                yield key, bytes(data)

    def write(self, vectors: Mapping[str, bytes]) -> None:
        rows = [
            EncodedSentence(project=self._project, key=k, vectors=v) for k, v in vectors.items()
        ]
        EncodedSentence.objects.bulk_create(rows, ignore_conflicts=True)

    def clear(self) -> None:
        self._rows.delete()


def _in_parts(keys: set[str]) -> Iterator[list[str]]:
    listed = list(keys)
    return (listed[start : start + _TOGETHER] for start in range(0, len(listed), _TOGETHER))
