from django.shortcuts import get_object_or_404

from annotator.corpus.models import Sentence
from annotator.corpus.queries import listed_sentence, refuse_joined
from annotator.projects.views import ProjectView
from annotator.work.copies import catch_up
from annotator.work.queries import own_copies


class SentenceView(ProjectView):
    def get_object(self) -> Sentence:
        refuse_joined(sentence := self.get_even_if_joined())
        return sentence

    def get_even_if_joined(self) -> Sentence:
        """A private copy exists for its owner alone."""
        pk = self.kwargs["sentence_id"]
        if listed := listed_sentence(self.project, pk):
            return listed[0]
        copy = get_object_or_404(own_copies(self.project, self.user), pk=pk)
        return catch_up(copy) if self.request.method == "GET" else copy
