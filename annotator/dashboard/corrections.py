"""How much of the parser's first offer people had to change."""

from collections import Counter
from collections.abc import Sequence

from django.db.models import Exists, OuterRef, QuerySet, Subquery
from django.utils import timezone

from annotator.corpus.models import FINISHED, Revision
from annotator.corpus.packing import unpack
from annotator.corpus.queries import sentences_of
from annotator.dashboard.models import Corrections
from annotator.parsing.models import CandidateList, dated_lists
from annotator.projects.models import Project
from annotator.scheme.models import Relabelling
from treebank.diff import changes, forms_of
from treebank.formats import tree_from_json
from treebank.scheme import Scheme

BATCH = 200


def corrections_of(project: Project) -> QuerySet[Corrections]:
    _count_new(project)
    return Corrections.objects.filter(sentence__in=sentences_of(project), words__gt=0)


def _count_new(project: Project) -> None:
    finished = Revision.objects.filter(sentence=OuterRef("pk"), status__in=FINISHED)
    uncounted = sentences_of(project).filter(
        ~Exists(Corrections.objects.filter(sentence=OuterRef("pk"))),
        status__in=FINISHED,
        candidatelist__isnull=False,
    )
    first = uncounted.annotate(first=Subquery(finished.order_by("number").values("pk")[:1]))
    ids = list(first.order_by().values_list("first", flat=True))
    scheme, relabellings = project.scheme, list(project.relabellings.order_by("pk"))
    for start in range(0, len(ids), BATCH):
        revisions = list(Revision.objects.filter(pk__in=ids[start : start + BATCH]))
        offers = dated_lists().in_bulk([each.sentence_id for each in revisions])
        counted = [
            _count(offers[each.sentence_id], each, scheme, relabellings)
            for each in revisions
            if each.sentence_id in offers
        ]
        Corrections.objects.bulk_create(counted, ignore_conflicts=True)


def _count(
    offered: CandidateList, revision: Revision, scheme: Scheme, relabellings: Sequence[Relabelling]
) -> Corrections:
    offer, final = tree_from_json(unpack(offered.packed)[0]["tree"]), revision.tree
    row = Corrections(sentence_id=revision.sentence_id, day=timezone.localdate(revision.created))
    if "".join(forms_of(offer)).replace(" ", "") != "".join(forms_of(final)).replace(" ", ""):
        row.words = 0  # it was split, joined or retyped
        return row
    for batch in relabellings:  # a label that was renamed meanwhile is nobody's correction
        if batch.came_between(offered.labelled, revision.created):
            offer = batch.rename.tree(offer, scheme)
    counts: Counter[str] = Counter()
    for change in changes(offer, final):
        counts[change.field] += len(change.new_words)
    row.words, row.boundaries = len(final.words), counts["words"]
    row.tags, row.heads, row.relations = (
        counts[field] for field in (scheme.tag_column, "head", "relation")
    )
    return row
