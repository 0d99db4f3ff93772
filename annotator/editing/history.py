"""A sentence's revisions, with what each of them changed."""

from django.db.models import OuterRef, QuerySet, Subquery

from annotator.corpus.models import Revision, Sentence
from annotator.corpus.packing import unpack_tree
from treebank.tree import Tree


def history_of(sentence: Sentence) -> QuerySet[Revision]:
    """The newest first, with those of every sentence that was joined to this one."""
    ids, latest = [], [sentence.pk]
    while latest:
        ids += latest
        latest = list(Sentence.objects.filter(joined_to__in=latest).values_list("pk", flat=True))
    parents = Revision.objects.filter(sentence=OuterRef("sentence"), number=OuterRef("parent"))
    revisions = Revision.objects.filter(sentence__in=ids).select_related("author").order_by("-pk")
    return revisions.annotate(packed_parent=Subquery(parents.values("packed_tree")))


def parent_tree(revision: Revision) -> Tree | None:
    """For a revision from `history_of`."""
    packed = vars(revision)["packed_parent"]
    return unpack_tree(packed) if packed else None
