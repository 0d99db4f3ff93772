"""The routes for what a parser learns from besides its own trees: an encoder, related treebanks."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.accounts.services import require_site_admin
from annotator.errors import RefusedError
from annotator.parsing import encoders, related
from annotator.parsing.loading import EncoderUnavailableError, model_in_use, ready
from annotator.parsing.models import RelatedTreebank
from annotator.projects.views import ProjectView, UserView
from annotator.rest import validated
from annotator.throttling import CostlyView
from treebank.formats.limits import FILE_BYTES


class MeasuresSerializer(serializers.Serializer[Any]):
    """On 716 Thai trees and two cores."""

    download_mb = serializers.IntegerField()
    memory_mb = serializers.IntegerField(help_text="Of a process that parses.")
    training_minutes = serializers.IntegerField()
    raw_las = serializers.IntegerField()


class EncoderSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=255, help_text="On the hub, or a folder's whole path.")
    allowed = serializers.BooleanField()
    recommended = serializers.BooleanField(read_only=True)
    measures = MeasuresSerializer(read_only=True, allow_null=True)


class EncodersSerializer(serializers.Serializer[Any]):
    encoders = EncoderSerializer(many=True, read_only=True)
    installed = serializers.BooleanField(read_only=True, help_text="Their packages, on the server.")


class ChosenEncoderSerializer(EncodersSerializer):
    chosen = serializers.CharField(max_length=255, allow_blank=True, help_text="Empty for none.")


class EncoderStatusSerializer(serializers.Serializer[Any]):
    message = serializers.CharField(allow_null=True, help_text="Why the model cannot parse here.")


class RelatedTreebankSerializer(serializers.ModelSerializer[RelatedTreebank]):
    class Meta:
        model = RelatedTreebank
        fields = ["id", "name", "trees", "words", "created"]


class RelatedFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(max_length=255)


def _described(permissions: dict[str, bool]) -> dict[str, Any]:
    measured = {"": encoders.WITHOUT} | encoders.MEASURED
    rows = [
        {"name": name, "allowed": allowed, "measures": measured.get(name)}
        | {"recommended": name == encoders.RECOMMENDED}
        for name, allowed in permissions.items()
    ]
    return {"encoders": rows, "installed": encoders.are_installed()}


class SiteEncoders(UserView):
    serializer_class = EncodersSerializer

    def get(self, request: Request) -> Response:
        """The encoders that projects may use, and the measured ones that they may not."""
        require_site_admin(self.user)
        return Response(EncodersSerializer(_described(encoders.permissions())).data)

    @extend_schema(request=EncoderSerializer)
    def post(self, request: Request) -> Response:
        """Allow or forbid an encoder. Forbidding one stops the models that need it."""
        encoders.set_permission(user=self.user, **validated(EncoderSerializer, request.data))
        return self.get(request)


class ChosenEncoder(ProjectView):
    serializer_class = ChosenEncoderSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """The encoder for the next training, and those on offer. An empty name means none."""
        chosen, known = self.project.encoder, encoders.permissions()
        offered = {"": True} | {name: True for name, allowed in known.items() if allowed}
        offered.setdefault(chosen, False)
        return Response(ChosenEncoderSerializer(_described(offered) | {"chosen": chosen}).data)

    def put(self, request: Request, project_id: int) -> Response:
        """Choose it. The model in use stays as it is."""
        name = validated(ChosenEncoderSerializer, request.data)["chosen"]
        encoders.choose(user=self.user, project=self.project, name=name)
        return self.get(request, project_id)


class EncoderStatus(CostlyView):
    serializer_class = EncoderStatusSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """Whether this server has the encoder of the model in use. If not, it fetches it."""
        try:
            if (key := model_in_use(self.project)) and key.encoder:
                ready(self.project, key)
        except EncoderUnavailableError as error:
            return Response({"message": str(error)})
        return Response({"message": None})


class RelatedView(ProjectView):
    serializer_class = RelatedTreebankSerializer

    def get_queryset(self) -> QuerySet[RelatedTreebank]:
        return self.project.related_treebanks.defer("packed").order_by("pk")


class RelatedList(RelatedView, ListAPIView[RelatedTreebank]):
    """The other treebanks that the parser learns from."""


class RelatedUpload(CostlyView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=RelatedFileSerializer, responses={201: RelatedTreebankSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Add a treebank, in any language, for the next training to learn from."""
        file = validated(RelatedFileSerializer, request.data)["file"]
        if file.size > FILE_BYTES:
            raise RefusedError("too_large", f"A file may have at most {FILE_BYTES >> 20} MB.")
        added = related.add(user=self.user, project=self.project, name=file.name, file=file)
        return Response(RelatedTreebankSerializer(added).data, 201)


class RelatedDetail(RelatedView):
    def delete(self, request: Request, project_id: int, related_id: int) -> Response:
        """Leave it out of later trainings."""
        treebank = get_object_or_404(self.get_queryset(), pk=related_id)
        related.remove(user=self.user, treebank=treebank)
        return Response(status=204)


urlpatterns = [
    path("encoder/", ChosenEncoder.as_view()),
    path("encoder/status/", EncoderStatus.as_view()),
    path("related/", RelatedList.as_view()),
    path("related/upload/", RelatedUpload.as_view()),
    path("related/<int:related_id>/", RelatedDetail.as_view()),
]
site_urlpatterns = [path("encoders/", SiteEncoders.as_view())]
