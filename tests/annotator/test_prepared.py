from itertools import product

from annotator.corpus.models import Sentence, Status
from annotator.prepared import prepared


def test_a_prepared_query_gives_what_django_does(project, sample):
    def build(project, status, after, sent_id, backwards):
        rows = Sentence.objects.filter(project=project, position__gt=after).exclude(sent_id=sent_id)
        rows = rows.filter(status=status) if status else rows
        return (rows.reverse() if backwards else rows).select_related("document")[:3]

    def seen(rows):
        return [(row.pk, row.flagged, row.tree, row.document.created) for row in rows]

    quick, taken = prepared(build), Sentence.objects.first().sent_id
    choices = [None, Status.DONE, Status.RAW], [0, 1, 98], [taken, "%s'"], [False, True]
    for arguments in product([project], *choices):
        assert seen(quick(*arguments)) == seen(build(*arguments)), arguments
