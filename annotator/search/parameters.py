"""The parameters of a search, which export and replace take too."""

import json
from typing import Any

from rest_framework import serializers

from annotator.corpus.models import Status
from annotator.rest import IdField

_TERMS = ("words", "tags", "relations", "without_words", "without_tags", "without_relations")


def _terms() -> serializers.ListField:
    return serializers.ListField(
        child=serializers.CharField(max_length=1_000), required=False, max_length=20
    )


class SearchSerializer(serializers.Serializer[Any]):
    request = serializers.CharField(
        required=False,
        trim_whitespace=False,
        max_length=20_000,
        help_text="In Grew's syntax, instead of the form.",
    )
    words = _terms()
    tags = _terms()
    relations = _terms()
    without_words = _terms()
    without_tags = _terms()
    without_relations = _terms()
    one_word = serializers.BooleanField(required=False, help_text="One word must fit the terms.")
    text = serializers.CharField(
        required=False, max_length=10_000, help_text="Any part of the sentence's text."
    )
    document = IdField(required=False)
    status = serializers.ChoiceField(Status.choices, required=False)
    annotator = serializers.CharField(required=False, help_text="Who saved any of its revisions.")
    by = serializers.ListField(
        child=serializers.CharField(), required=False, max_length=2, help_text="Keys to group by."
    )
    cell = serializers.CharField(
        required=False, help_text='Only the group with these values, in JSON: ["NOUN", null].'
    )

    def validate_cell(self, value: str) -> Any:
        try:
            return json.loads(value)
        except (ValueError, RecursionError):
            raise serializers.ValidationError("Give a list in JSON.") from None

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("request") and any(map(attrs.get, (*_TERMS, "text"))):
            raise serializers.ValidationError("Give either a request or the form's terms.")
        cell, keys = attrs.get("cell"), attrs.get("by", ())
        if "cell" in attrs and not (isinstance(cell, list) and len(cell) == len(keys) > 0):
            raise serializers.ValidationError({"cell": "Give a value for each key of by."})
        return attrs
