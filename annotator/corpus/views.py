from django.shortcuts import get_object_or_404

from annotator.corpus.models import Sentence
from annotator.corpus.queries import sentences_of
from annotator.projects.views import ProjectView


class SentenceView(ProjectView):
    def get_object(self) -> Sentence:
        return get_object_or_404(sentences_of(self.project), pk=self.kwargs["sentence_id"])
