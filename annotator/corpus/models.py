from django.conf import settings
from django.db import models

from annotator.corpus.packing import pack_tree, unpack_tree
from annotator.jobs.models import Job
from annotator.prepared import first, prepared
from annotator.projects.models import Project
from treebank.scheme import Scheme
from treebank.tree import Tree


class DocumentKind(models.TextChoices):
    TREEBANK = "treebank"
    TEXT = "text"
    DICTIONARY = "dictionary"
    TAGGED = "tagged"
    COPIES = "copies"  # holds the private trees of blind work and practice, and is never listed


class Status(models.TextChoices):
    RAW = "raw"
    PARSED = "parsed"
    IN_PROGRESS = "in_progress"
    DONE = "done"
    APPROVED = "approved"


class Cause(models.TextChoices):
    IMPORT = "import"
    EDIT = "edit"
    SPLIT = "split"
    JOIN = "join"
    REPLACE = "replace"
    APPROVE = "approve"
    SEND_BACK = "send_back"
    ADJUDICATE = "adjudicate"
    RELABEL = "relabel"


Pins = dict[str, list[str]]  # what a person has set, by word id

INDEXED_CHARACTERS = 600  # PostgreSQL refuses an index entry of over 2,704 bytes
UNTOUCHED = (Status.RAW, Status.PARSED)
FINISHED = (Status.DONE, Status.APPROVED)


class Document(models.Model):
    """One uploaded file."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="documents")
    name = models.CharField(max_length=255)
    kind = models.CharField(max_length=20, choices=DocumentKind)
    format = models.CharField(max_length=20)
    encoding = models.CharField(max_length=40)
    size = models.PositiveIntegerField(help_text="Sentences, or a dictionary's words.")
    # An import writes in short transactions. Until it clears this, nobody sees the document.
    importing = models.ForeignKey(Job, models.CASCADE, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    deleted = models.DateTimeField(null=True, help_text="When it was put in the trash.")

    def __str__(self) -> str:
        return self.name


class Sentence(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    document = models.ForeignKey(Document, models.CASCADE, related_name="sentences")
    position = models.PositiveIntegerField(help_text="In its document, from 1.")
    # Once joined to the one before it, a sentence is kept only for its revisions, and for undo.
    joined_to = models.ForeignKey("self", models.CASCADE, null=True, related_name="+")
    imported = models.BooleanField(default=False, help_text="It came with its words.")
    status = models.CharField(max_length=20, choices=Status)
    revision = models.PositiveIntegerField(
        default=0, help_text="The number of the current revision; 0 while the tree is the parser's."
    )
    # The revision that the grammar was last brought up to.
    extracted = models.PositiveIntegerField(default=0)
    # Rises within a project with each change of a tree or status. 0 until its import ends.
    stamp = models.PositiveBigIntegerField(default=0)
    flagged = models.BooleanField(default=False, help_text="Imported with a fault that remains.")
    # How much the parser expects to learn from it, while it is untouched.
    priority = models.FloatField(default=0)
    sent_id = models.TextField(default="")
    length = models.PositiveIntegerField(help_text="In words.")
    text = models.TextField()
    packed_tree = models.BinaryField()

    TREE_FIELDS = ("sent_id", "length", "text", "packed_tree")

    class Meta:
        ordering = ["document_id", "position"]
        indexes = [
            models.Index(fields=["project", "joined_to", "document", "position"]),
            # Also covers the counts by status, so that they read no tree.
            models.Index(
                fields=["project", "joined_to", "status", "document", "position", "length"]
            ),
            models.Index(fields=["project", "sent_id", "joined_to"]),
            # PostgreSQL reads no order from the indexes above, as `IS NULL` is no equality to it.
            models.Index(
                fields=["project", "document", "position"],
                condition=models.Q(joined_to=None),
                name="in_order",
            ),
            models.Index(
                fields=["project", "status", "document", "position"],
                condition=models.Q(joined_to=None),
                name="in_order_by_status",
            ),
            models.Index(fields=["project", "stamp"], name="stamped"),
            models.Index(fields=["project", "status", "-priority"], name="instructive"),
            models.Index(
                fields=["project", "joined_to", "document", "position"],
                condition=models.Q(flagged=True),
                name="flagged",
            ),
            models.Index(
                fields=["project", "id"],
                condition=models.Q(extracted__lt=models.F("revision")),
                name="awaiting_extraction",
            ),
        ]

    def __str__(self) -> str:
        return self.text

    @property
    def tree(self) -> Tree:
        return unpack_tree(self.packed_tree)

    @property
    def pins(self) -> Pins:
        return first(_pins(self.pk, self.revision)) or {}

    def set_tree(self, tree: Tree, scheme: Scheme) -> None:
        """Set all of `TREE_FIELDS`."""
        self.sent_id = (tree.sent_id or "")[:INDEXED_CHARACTERS]
        self.length = len(tree.words)
        self.text = tree.comment("text") or scheme.text(tree)
        self.packed_tree = pack_tree(tree)


class Revision(models.Model):
    """A tree as it was imported or saved. Never changed once written."""

    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="revisions", db_index=False)
    number = models.PositiveIntegerField()
    parent = models.PositiveIntegerField(help_text="The revision it was made from; 0 for none.")
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )  # null for an import
    cause = models.CharField(max_length=20, choices=Cause, default=Cause.IMPORT)
    pins = models.JSONField(default=dict)
    status = models.CharField(max_length=20, choices=Status)
    packed_tree = models.BinaryField()
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sentence", "number"], name="numbered_once")]

    def __str__(self) -> str:
        return f"Revision {self.number}"

    @property
    def tree(self) -> Tree:
        return unpack_tree(self.packed_tree)


@prepared
def _pins(sentence: int, number: int) -> models.QuerySet[Revision, Pins]:
    return Revision.objects.filter(sentence=sentence, number=number).values_list("pins", flat=True)


class LexiconEntry(models.Model):
    document = models.ForeignKey(Document, models.CASCADE, related_name="+")
    word = models.TextField()
    tags = models.JSONField()

    def __str__(self) -> str:
        return self.word


class TaggedSentence(models.Model):
    """From a word/tag corpus. It trains the tagger, and is not annotated or exported."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="+")
    packed_tree = models.BinaryField()

    def __str__(self) -> str:
        return f"Tagged sentence {self.pk}"
