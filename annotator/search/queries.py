from django.db.models import QuerySet, Value
from django.db.models.functions import StrIndex
from django.db.models.lookups import Exact, GreaterThan

from annotator.corpus.models import Sentence
from annotator.corpus.terms import terms
from treebank.attribute_query import AttributeQuery


def matching(sentences: QuerySet[Sentence], query: AttributeQuery) -> QuerySet[Sentence]:
    """Those that `query.matches`, found in their index of terms."""
    included = terms(query.words, query.tags, query.relations)
    excluded = terms(query.without_words, query.without_tags, query.without_relations)
    # Not `contains`, which ignores case on SQLite.
    return sentences.filter(
        *(GreaterThan(StrIndex("terms", Value(term)), 0) for term in included),
        *(Exact(StrIndex("terms", Value(term)), 0) for term in excluded),
    )
