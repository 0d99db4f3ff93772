"""How often words and labels are used, from the search index and the dictionaries."""

from collections import Counter
from datetime import datetime
from functools import lru_cache

import numpy as np
from django.db.models import Count, Max

from annotator.corpus.models import FINISHED, LexiconEntry, Sentence
from annotator.corpus.queries import dictionary_of, documents_of, trees_in
from annotator.projects.models import Project
from annotator.search.index import PROJECTS_KEPT, Index, index_of
from annotator.work.models import Purpose
from treebank.dictionary import Dictionary
from treebank.query.corpus import EDGE, Mask
from treebank.relabelling import LabelKind


def tree_uses(project: Project, kind: LabelKind) -> Counter[str]:
    """Words of the listed sentences, whatever their status."""
    index = index_of(project)
    labels, codes = index.corpus.feature(
        project.scheme.tag_column if kind == "tag" else f"{EDGE}label"
    )
    counts = np.bincount(codes[_words(index, index.live)], minlength=len(labels)).tolist()
    pairs = zip(labels, counts, strict=True)
    return Counter({label: n for label, n in pairs if n and label and label != "_"})


def dictionary_uses(project: Project) -> Counter[str]:
    return Counter(tag for tags in kept_dictionary(project).values() for tag in tags)


def labels_in_use(project: Project, kind: LabelKind) -> set[str]:
    """In dictionaries and unsettled private trees too."""
    scheme = project.scheme
    copies = Sentence.objects.filter(project=project, copied_for__settled=False)
    copies = copies.exclude(copied_for__purpose=Purpose.WITHDRAWN)
    words = (word for tree in trees_in(copies) for word in tree.words)
    if kind == "tag":
        return {*tree_uses(project, kind), *dictionary_uses(project), *map(scheme.tag, words)}
    return {*tree_uses(project, kind), *(word.relation for word in words)}


def finished_words(project: Project) -> dict[str, dict[str, int]]:
    """Each word of the finished trees, with its count for each tag. Spaces are left out."""
    index, scheme = index_of(project), project.scheme
    finished = np.logical_or.reduce([index.with_status(status) for status in FINISHED])
    rows = _words(index, index.live & finished)
    (forms, form), (tags, tag) = map(index.corpus.feature, ("form", scheme.tag_column))
    pairs, counts = np.unique(
        form[rows].astype(np.int64) * len(tags) + tag[rows], return_counts=True
    )
    words: dict[str, dict[str, int]] = {}
    for pair, count in zip(pairs.tolist(), counts.tolist(), strict=True):
        if (name := tags[pair % len(tags)] or "_") != scheme.space_tag:
            words.setdefault(forms[pair // len(tags)] or "", {})[name] = count
    return words


def _words(index: Index, sentences: Mask) -> Mask:
    rows: Mask = sentences[index.corpus.sentence]
    rows[index.corpus.starts[:-1]] = False  # the nodes at position 0
    return rows


def kept_dictionary(project: Project) -> Dictionary:
    """Read again only if an entry has come or gone, or a label has been renamed."""
    entries = LexiconEntry.objects.filter(document__in=documents_of(project))
    state = (
        *entries.aggregate(Count("pk"), Max("pk")).values(),
        *documents_of(project).order_by("pk").values_list("pk", flat=True),
        *project.relabellings.order_by("pk").values_list("phase", "job__state"),
    )
    return _dictionary(project, project.created, state)


@lru_cache(PROJECTS_KEPT)
def _dictionary(project: Project, created: datetime, state: object) -> Dictionary:
    return dictionary_of(project)
