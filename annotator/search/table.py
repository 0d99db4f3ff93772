"""Matches as a table for a spreadsheet."""

from collections.abc import Iterator

from annotator.corpus.models import Sentence
from annotator.search.finding import Found
from annotator.spreadsheet import heading_line, lines

BATCH = 5_000


def table_of(found: Found) -> Iterator[str]:
    """CSV, with a row for each match."""
    names, tag = found.matches.names, found.project.scheme.tag_column
    keys = [f"{name}.{feature}" for name in names for feature in ("form", tag)]
    keys += [f"{edge}.label" for edge in found.matches.edges]
    heading = ["document", "position", "sent_id", "text", *(f"{name}.id" for name in names), *keys]
    yield heading_line(heading)
    for start in range(0, len(found), BATCH):
        part = slice(start, start + BATCH)
        matches, columns = found[part], map(found.matches[part].values, keys)
        sentences = Sentence.objects.filter(pk__in={match.sentence for match in matches})
        rows = sentences.values_list("pk", "document__name", "position", "sent_id", "text")
        places = {pk: place for pk, *place in rows}
        yield lines(
            [*places[match.sentence], *match.nodes.values(), *values]
            for match, *values in zip(matches, *columns, strict=True)
        )
