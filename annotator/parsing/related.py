"""A project's related treebanks: other people's trees, from which only its parser learns."""

from collections.abc import Iterator
from typing import BinaryIO

from django.db import transaction

from annotator.accounts.models import User
from annotator.corpus.packing import pack, unpack
from annotator.errors import RefusedError
from annotator.parsing.models import RelatedTreebank
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from treebank import Tree, TreebankError, formats

MOST_TREEBANKS = 10
MOST_READ = 300_000  # words; a request reads no further, and the parser takes far fewer


def add(*, user: User, project: Project, name: str, file: BinaryIO) -> RelatedTreebank:
    """Only the sample of its complete trees that the parser would take is kept."""
    require(user, project, Action.MANAGE)
    from parser.related import sampled  # loads numba, which other requests should not wait for

    try:
        if not (trees := sampled([list(_read(name, file))])[0]):
            raise TreebankError("it has no complete tree to learn from", name)
    except TreebankError as error:
        raise RefusedError("bad_treebank", str(error)) from error
    packed = pack([formats.tree_to_json(tree) for tree in trees])
    words = sum(len(tree.words) for tree in trees)
    with transaction.atomic():
        lock(project)
        if project.related_treebanks.count() >= MOST_TREEBANKS:
            message = f"A project may have {MOST_TREEBANKS} related treebanks. Remove one first."
            raise RefusedError("too_many", message)
        return project.related_treebanks.create(
            name=name, trees=len(trees), words=words, packed=packed
        )


def _read(name: str, file: BinaryIO) -> Iterator[Tree]:
    words = 0
    for member_name, member in formats.unpack(file, name):
        reading = formats.read(member, name=member_name)
        if reading.format not in formats.TREEBANK_FORMATS:
            raise TreebankError("this is not a treebank in a known format", member_name)
        for tree in reading.trees():
            yield tree
            if (words := words + len(tree.words)) > MOST_READ:
                return


def remove(*, user: User, treebank: RelatedTreebank) -> None:
    require(user, treebank.project, Action.MANAGE)
    treebank.delete()


def related_trees(project: Project) -> list[list[Tree]]:
    rows = project.related_treebanks.order_by("pk").values_list("packed", flat=True)
    return [[formats.tree_from_json(tree) for tree in unpack(packed)] for packed in rows]
