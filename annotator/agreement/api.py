from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.agreement import services
from annotator.agreement.cases import Case, cases_of, ready_sentences, unanimous_ids
from annotator.agreement.figures import project_agreement
from annotator.agreement.serializers import (
    AgreementSerializer,
    CaseRowSerializer,
    CaseSerializer,
    ChoicesSerializer,
    MergedSerializer,
    UnanimousSerializer,
    VerdictSerializer,
)
from annotator.corpus.models import Sentence
from annotator.corpus.queries import sentences_of
from annotator.corpus.serializers import SentenceTreeSerializer
from annotator.editing.services import blocking_problems
from annotator.projects.access import Action, check_role
from annotator.projects.views import ProjectView
from annotator.rest import validated


class JudgeView(ProjectView):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        check_role(self.membership.role, Action.JUDGE)


class ProjectAgreement(JudgeView):
    serializer_class = AgreementSerializer

    def get(self, request: Request, **ids: int) -> Response:
        """Agreement over all finished blind trees, but for sentences that you have yet to do."""
        figures = project_agreement(self.project, self.user)["project"]
        return Response(AgreementSerializer(figures).data)


class PairAgreement(JudgeView):
    @extend_schema(responses=AgreementSerializer(many=True))
    def get(self, request: Request, **ids: int) -> Response:
        """The same for each pair of people who have annotated a sentence in common."""
        page = self.paginate_queryset(project_agreement(self.project, self.user)["pairs"])
        return self.get_paginated_response(AgreementSerializer(page, many=True).data)


class ReadyCases(JudgeView):
    @extend_schema(responses=CaseRowSerializer(many=True))
    def get(self, request: Request, **ids: int) -> Response:
        """The sentences whose blind trees are all finished and await adjudication."""
        ready = ready_sentences(self.project, self.user).select_related("document")
        cases = cases_of(self.project, self.user, self.paginate_queryset(ready) or [])
        return self.get_paginated_response(CaseRowSerializer(cases, many=True).data)


class Unanimous(JudgeView):
    serializer_class = UnanimousSerializer

    def get(self, request: Request, **ids: int) -> Response:
        """Count the ready sentences on which all agree."""
        return Response({"sentences": len(unanimous_ids(self.project, self.user))})

    @extend_schema(request=None)
    def post(self, request: Request, **ids: int) -> Response:
        """Approve them all, and count those that were approved."""
        accepted = services.accept_unanimous(user=self.user, project=self.project)
        return Response({"sentences": accepted})


class CaseView(JudgeView):
    def get_object(self) -> Sentence:
        return get_object_or_404(sentences_of(self.project), pk=self.kwargs["sentence_id"])

    def get_case(self) -> Case:
        for case in cases_of(self.project, self.user, [self.get_object()]):
            return case
        raise Http404


class Verdict(CaseView):
    @extend_schema(responses=CaseSerializer)
    def get(self, request: Request, **ids: int) -> Response:
        """A sentence's finished blind trees, and where they disagree."""
        ready = list(ready_sentences(self.project, self.user).values_list("pk", flat=True))
        return Response(CaseSerializer(self.get_case(), context={"ready": ready}).data)

    @extend_schema(request=VerdictSerializer, responses=SentenceTreeSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Make the merged tree the sentence's own. A stale `version` is a conflict."""
        fields = validated(VerdictSerializer, request.data)
        sentence = services.adjudicate(user=self.user, sentence=self.get_object(), **fields)
        return Response(SentenceTreeSerializer(sentence).data)


class Merged(CaseView):
    @extend_schema(parameters=[ChoicesSerializer], responses=MergedSerializer)
    def get(self, request: Request, **ids: int) -> Response:
        """The tree that these choices would make. Nothing is saved."""
        fields = validated(ChoicesSerializer, request.query_params)
        tree = services.merged_tree(self.get_case(), **fields)
        problems = blocking_problems(tree, self.project.scheme)
        return Response(MergedSerializer({"tree": tree, "problems": problems}).data)


urlpatterns = [
    path("agreement/", ProjectAgreement.as_view()),
    path("agreement/pairs/", PairAgreement.as_view()),
    path("adjudications/", ReadyCases.as_view()),
    path("adjudications/unanimous/", Unanimous.as_view()),
    path("adjudications/<int:sentence_id>/", Verdict.as_view()),
    path("adjudications/<int:sentence_id>/merged/", Merged.as_view()),
]
