import re
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from annotator.corpus.models import Pins, Sentence
from treebank.errors import TreebankError
from treebank.formats import tree_from_json, tree_to_json
from treebank.formats.limits import SENTENCE_CHARACTERS
from treebank.tree import Tree, Word

_CELLS = {name: {"type": "string"} for name in Word._fields if name not in ("head", "extra")}
_WORD = {
    "type": "object",
    "properties": {
        **_CELLS,
        "head": {"type": "integer", "minimum": 0, "nullable": True},
        "extra": {"type": "array", "items": {"type": "string"}},
    },
}
_TREE = {
    "type": "object",
    "description": "A tree in its JSON form, which may also have tokens and empty nodes.",
    "properties": {
        "comments": {"type": "array", "items": {"type": "string", "pattern": "^#"}},
        "words": {"type": "array", "items": _WORD},
    },
}


@extend_schema_field(_TREE)
class TreeField(serializers.Field[Tree, Any, Any, Any]):
    def to_representation(self, value: Tree) -> Any:
        return tree_to_json(value)

    def to_internal_value(self, data: Any) -> Tree:
        try:
            return tree_from_json(data)
        except TreebankError as error:
            raise serializers.ValidationError(str(error)) from error


class ParsableTreeField(TreeField):
    """The parser's time grows faster than the text's length."""

    def to_internal_value(self, data: Any) -> Tree:
        tree = super().to_internal_value(data)
        words = sum(len(word.form) for word in tree.words)
        if (words or len(tree.comment("text") or "")) > SENTENCE_CHARACTERS:
            raise serializers.ValidationError(
                f"The parser takes at most {SENTENCE_CHARACTERS:,} characters. Split the sentence."
            )
        return tree


class PinsField(serializers.DictField):
    """What a person has set, by word id."""

    child = serializers.ListField(
        child=serializers.ChoiceField(["word", "tag", "head", "relation"]), max_length=4
    )

    def to_internal_value(self, data: Any) -> Pins:
        pins = super().to_internal_value(data)
        for word in pins:
            if not re.fullmatch("[1-9][0-9]{0,8}", word):
                raise serializers.ValidationError(f"{word!r} is not a word's id.")
        return {word: kinds for word, kinds in pins.items() if kinds}


class SentenceSerializer(serializers.ModelSerializer[Sentence]):
    document_name = serializers.CharField(source="document.name")

    class Meta:
        model = Sentence
        fields = [
            *("id", "document", "document_name", "position"),
            *("text", "length", "status", "revision", "flagged"),
        ]


class SentenceTreeSerializer(SentenceSerializer):
    tree = TreeField()

    class Meta(SentenceSerializer.Meta):
        fields = [*SentenceSerializer.Meta.fields, "tree"]
