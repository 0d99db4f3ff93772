from typing import Any

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.comments import services
from annotator.comments.models import Comment, Thread
from annotator.corpus.queries import documents_of
from annotator.corpus.serializers import SentenceSerializer, TreeField
from annotator.corpus.views import SentenceView
from annotator.projects.views import ProjectView
from annotator.rest import validated
from annotator.work.queries import own_copies


class CommentSerializer(serializers.ModelSerializer[Comment]):
    author = serializers.CharField(read_only=True)
    text = serializers.CharField(max_length=10_000)

    class Meta:
        model = Comment
        fields = ["id", "author", "text", "created"]


class ThreadSerializer(serializers.ModelSerializer[Thread]):
    sentence = SentenceSerializer()
    word = serializers.SerializerMethodField(help_text="Its id in the current tree, if any.")
    form = serializers.SerializerMethodField(help_text="The word, even if it has been deleted.")
    resolved_by = serializers.CharField(allow_null=True)
    comments = CommentSerializer(many=True)

    class Meta:
        model = Thread
        fields = ["id", "sentence", "word", "form", "resolved_by", "comments"]

    def get_word(self, thread: Thread) -> int | None:
        return thread.word_in(thread.sentence.tree)

    def get_form(self, thread: Thread) -> str | None:
        if word := self.get_word(thread):
            return thread.sentence.tree.words[word - 1].form
        return thread.forms[thread.anchor - 1] if thread.anchor else None


class NewThreadSerializer(CommentSerializer):
    word = serializers.IntegerField(required=False, allow_null=True)
    tree = TreeField(required=False, help_text="The tree that `word` is of, if it is unsaved.")

    class Meta(CommentSerializer.Meta):
        fields = ["text", "word", "tree"]


class ThreadFilterSerializer(serializers.Serializer[Any]):
    resolved = serializers.BooleanField(default=None, allow_null=True)


class ResolutionSerializer(serializers.Serializer[Any]):
    resolved = serializers.BooleanField()


def _visible(view: ProjectView) -> QuerySet[Thread]:
    listed = Q(sentence__document__in=documents_of(view.project))
    return view.project.threads.filter(listed | Q(sentence__in=own_copies(view.project, view.user)))


def _whole(threads: QuerySet[Thread]) -> QuerySet[Thread]:
    return threads.prefetch_related("sentence__document", "resolved_by", "comments__author")


@extend_schema_view(get=extend_schema(parameters=[ThreadFilterSerializer]))
class ProjectThreads(ProjectView, ListAPIView[Thread]):
    """The project's threads, the newest first."""

    serializer_class = ThreadSerializer

    def get_queryset(self) -> QuerySet[Thread]:
        threads = _whole(_visible(self).order_by("-pk"))
        resolved = validated(ThreadFilterSerializer, self.request.query_params)["resolved"]
        return threads if resolved is None else threads.filter(resolved_by__isnull=not resolved)


class SentenceThreads(SentenceView, ListAPIView[Thread]):
    """A sentence's threads, each with its `word` in the current tree."""

    serializer_class = ThreadSerializer

    def get_queryset(self) -> QuerySet[Thread]:
        return _whole(self.get_object().threads.order_by("pk"))

    @extend_schema(request=NewThreadSerializer, responses={201: ThreadSerializer})
    def post(self, request: Request, **ids: int) -> Response:
        """Start a thread on the sentence, or on one of its words."""
        fields = validated(NewThreadSerializer, request.data)
        thread = services.start_thread(user=self.user, sentence=self.get_object(), **fields)
        return Response(ThreadSerializer(thread).data, 201)


class ThreadView(ProjectView):
    serializer_class = ThreadSerializer

    def get_object(self) -> Thread:
        return get_object_or_404(_visible(self), pk=self.kwargs["thread_id"])


class Resolution(ThreadView):
    @extend_schema(request=ResolutionSerializer)
    def put(self, request: Request, **ids: int) -> Response:
        """Resolve a thread, or reopen it."""
        thread, fields = self.get_object(), validated(ResolutionSerializer, request.data)
        services.set_resolved(user=self.user, thread=thread, **fields)
        return Response(ThreadSerializer(thread).data)


class Replies(ThreadView):
    @extend_schema(request=CommentSerializer, responses={201: ThreadSerializer})
    def post(self, request: Request, **ids: int) -> Response:
        """Reply, which also reopens the thread."""
        thread, fields = self.get_object(), validated(CommentSerializer, request.data)
        services.reply(user=self.user, thread=thread, **fields)
        return Response(ThreadSerializer(thread).data, 201)


urlpatterns = [
    path("threads/", ProjectThreads.as_view()),
    path("threads/<int:thread_id>/", Resolution.as_view()),
    path("threads/<int:thread_id>/comments/", Replies.as_view()),
    path("sentences/<int:sentence_id>/threads/", SentenceThreads.as_view()),
]
