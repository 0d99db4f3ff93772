"""Private trees: sentences of a hidden document, which have no stamp and so reach no index."""

from collections.abc import Sequence

from django.db import transaction

from annotator.corpus.models import UNTOUCHED, Document, DocumentKind, Sentence
from annotator.corpus.queries import locked
from annotator.parsing.models import CandidateList
from annotator.projects.models import Project
from annotator.work.bulk import add_assignments
from annotator.work.models import Assignment, Purpose
from annotator.work.queries import OPEN_BLIND

_SHARED = ("status", *Sentence.TREE_FIELDS)
_BATCH = 500


def copies_document(project: Project) -> Document:
    """For callers that hold the project's lock."""
    defaults = {"name": "Private copies", "size": 0}
    return project.documents.get_or_create(kind=DocumentKind.COPIES, defaults=defaults)[0]


def give_blind_copies(project: Project, wanted: Sequence[tuple[int, int]]) -> None:
    """For pairs of an untouched sentence's id and a user's. A copy once taken back is returned."""
    if not wanted:
        return
    document = copies_document(project)
    withdrawn = project.assignments.filter(purpose=Purpose.WITHDRAWN)
    former = {(s, u): pk for s, u, pk in withdrawn.values_list("sentence", "user", "pk")}
    for start in range(0, len(wanted), _BATCH):
        part = wanted[start : start + _BATCH]
        withdrawn.filter(pk__in=[former[p] for p in part if p in former]).update(
            purpose=Purpose.BLIND
        )
        new = [pair for pair in part if pair not in former]
        rows = Sentence.objects.filter(pk__in={pk for pk, _ in new})
        fields = {row.pop("pk"): row for row in rows.values("pk", "position", *_SHARED)}
        copies = Sentence.objects.bulk_create(
            Sentence(project_id=project.pk, document_id=document.pk, **fields[pk]) for pk, _ in new
        )
        made = [(*pair, copy.pk) for pair, copy in zip(new, copies, strict=True)]
        add_assignments(project, Purpose.BLIND, made)


def catch_up(copy: Sentence) -> Sentence:
    """Give an untouched blind copy the parser's newest tree and candidates."""
    if copy.revision or copy.project.frozen:
        return copy
    assignment = Assignment.objects.filter(OPEN_BLIND, copy=copy).first()
    if not assignment or (original := assignment.sentence).status not in UNTOUCHED:
        return copy
    lists = CandidateList.objects.filter(sentence__in=[original, copy])
    offered = {pk: (m, bytes(p)) for pk, m, p in lists.values_list("sentence", "model", "packed")}
    if original.tree == copy.tree and offered.get(original.pk) == offered.get(copy.pk):
        return copy
    with transaction.atomic():
        if not (copy := locked(copy)).revision:
            for name in _SHARED:
                setattr(copy, name, getattr(original, name))
            copy.save(update_fields=_SHARED)
            lists.filter(sentence=copy).delete()
            if candidates := lists.first():
                candidates.sentence = copy
                candidates.save(force_insert=True)
    return copy
