import re
from typing import Any

from django.http import FileResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.exchange.exporting import EXTENSIONS, LISTED_OBSTACLES, Export, Obstacle, Report
from annotator.rest import file_name, validated
from annotator.search.parameters import SearchSerializer
from annotator.throttling import CostlyView


class ExportSerializer(SearchSerializer):
    to = serializers.ChoiceField(list(EXTENSIONS), default="conllu")
    unfinished = serializers.BooleanField(default=False, help_text="Include unfinished sentences.")
    split = serializers.CharField(
        required=False, help_text="Percentages of train, dev and test, as 80,10,10. Gives a zip."
    )

    def validate_split(self, value: str) -> tuple[int, ...]:
        found = re.fullmatch(r"([0-9]{1,3}),([0-9]{1,3}),([0-9]{1,3})", value)
        shares = tuple(map(int, found.groups())) if found else ()
        if sum(shares) != 100:
            raise serializers.ValidationError("Give three numbers that add up to 100: 80,10,10.")
        return shares


class DownloadSerializer(ExportSerializer):
    leave_out = serializers.BooleanField(
        default=False, help_text="Leave out what the format cannot hold, rather than refuse."
    )


class ObstacleSerializer(serializers.Serializer[Obstacle]):
    sentence = serializers.IntegerField()
    document_name = serializers.CharField()
    position = serializers.IntegerField()
    cause = serializers.CharField()


class ExportReportSerializer(serializers.Serializer[Report]):
    sentences = serializers.IntegerField(help_text="How many will be written.")
    unfinished = serializers.IntegerField(help_text="How many of those are not finished.")
    unreviewed = serializers.IntegerField(help_text="How many are the parser's, never saved.")
    parts = serializers.DictField(child=serializers.IntegerField(), help_text="Sizes of a split.")
    left_out = serializers.IntegerField(help_text="How many the format cannot hold.")
    obstacles = ObstacleSerializer(many=True, help_text=f"The first {LISTED_OBSTACLES} of those.")
    omits = serializers.ListField(
        child=serializers.CharField(), help_text="What these trees have and the format lacks."
    )


class Download(CostlyView):
    @extend_schema(
        parameters=[DownloadSerializer],
        responses={(200, "text/plain"): str, (200, "application/zip"): bytes},
    )
    def get(self, request: Request, project_id: int) -> StreamingHttpResponse:
        """The exported file, or with `split` a zip of its parts. For linguists."""
        fields = validated(DownloadSerializer, request.query_params)
        leave_out = fields.pop("leave_out")
        export = Export(user=self.user, project=self.project, **fields)
        if not leave_out:
            export.refuse_obstacles()
        name = file_name(export.name)
        if export.shares:
            return FileResponse(export.archive(), as_attachment=True, filename=f"{name}.zip")
        disposition = content_disposition_header(True, f"{name}.{export.extension}")
        return StreamingHttpResponse(
            export.text(),
            content_type="text/plain; charset=utf-8",
            headers={"Content-Disposition": disposition},
        )

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """Whatever is accepted, the answer is the file, or an error in JSON."""
        return super().perform_content_negotiation(request, force=True)


class ExportReport(CostlyView):
    @extend_schema(parameters=[ExportSerializer], responses=ExportReportSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """What an export would hold."""
        fields = validated(ExportSerializer, request.query_params)
        export = Export(user=self.user, project=self.project, **fields)
        return Response(ExportReportSerializer(export.report()).data)
