"""Where a sentence stands for the person who opens it."""

from typing import Any

from rest_framework import serializers

from annotator.corpus.models import Sentence
from annotator.projects.models import Membership
from annotator.work.guards import assignment_for, obstacle
from annotator.work.queries import holders


class ReadOnlySerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class StandingSerializer(serializers.Serializer[Any]):
    purpose = serializers.CharField(allow_null=True, help_text="As in `assignments/`.")
    holders = serializers.ListField(child=serializers.CharField(), help_text="Usernames.")
    mine = serializers.BooleanField()
    sent_back = serializers.BooleanField()
    original = serializers.IntegerField(allow_null=True, help_text="If this is a private copy.")
    copy = serializers.IntegerField(allow_null=True, help_text="Your blind copy, while it is open.")
    obstacle = ReadOnlySerializer(allow_null=True, help_text="Why you cannot change the tree.")


def standing_of(sentence: Sentence, member: Membership) -> dict[str, Any]:
    private = assignment_for(sentence)
    rows = [private] if private else holders(member.project, sentence)
    mine = next((each for each in rows if each.user_id == member.user_id), None)
    error = obstacle(sentence, member.role)
    return {
        "purpose": rows[0].purpose if rows else None,
        "holders": [each.user.username for each in rows],
        "mine": mine is not None,
        "sent_back": any(each.sent_back for each in rows),
        "original": private.sentence_id if private else None,
        "copy": mine.copy_id if mine and not private else None,
        "obstacle": {"code": error.code, "message": str(error)} if error else None,
    }
