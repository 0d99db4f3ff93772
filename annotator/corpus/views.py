from django.shortcuts import get_object_or_404

from annotator.corpus.models import Sentence
from annotator.corpus.queries import refuse_joined, sentences_of
from annotator.projects.views import ProjectView


class SentenceView(ProjectView):
    def get_object(self) -> Sentence:
        refuse_joined(sentence := self.get_even_if_joined())
        return sentence

    def get_even_if_joined(self) -> Sentence:
        sentences = sentences_of(self.project, with_joined=True)
        return get_object_or_404(sentences, pk=self.kwargs["sentence_id"])
