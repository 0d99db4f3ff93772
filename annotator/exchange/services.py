"""An upload is a job with its files. It previews them, as often as asked, then imports them."""

from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO, cast

from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet

from annotator.accounts.models import User
from annotator.errors import RefusedError
from annotator.exchange.models import UploadedFile
from annotator.jobs.models import Job, Kind
from annotator.jobs.services import enqueue, requeue
from annotator.projects.access import Action, require, require_role
from annotator.projects.models import Project
from treebank import TreebankError
from treebank.formats import unpack
from treebank.formats.limits import FILE_BYTES, UNZIPPED_BYTES

NAME_LENGTH = 240  # leaves room for a number, when the name is taken


@transaction.atomic
def upload(
    *,
    user: User,
    project: Project,
    files: Sequence["File[bytes]"],
    format: str = "",
    encoding: str = "",
    preview: bool = False,
    skip_unreadable: bool = False,
    then_train: bool = False,
) -> Job:
    require(user, project, Action.MANAGE)
    if sum(file.size for file in files) > FILE_BYTES:
        raise RefusedError("too_large", f"Upload at most {FILE_BYTES >> 20} MB at a time.")
    subject = str(files[0].name) + (f" and {len(files) - 1} more" if files[1:] else "")
    kind = Kind.PREVIEW if preview else Kind.IMPORT
    job = enqueue(
        project=project,
        user=user,
        kind=kind,
        title=f"{kind.label} {subject}",
        subject=subject,
        skip_unreadable=skip_unreadable,
        then_train=then_train,
    )
    for name, data in _unpacked(files):
        job.files.create(name=name[-NAME_LENGTH:], format=format, encoding=encoding, data=data)
    return job


def files_of(*, user: User, job: Job) -> QuerySet[UploadedFile]:
    require_role(user, job.project, Action.MANAGE)
    return job.files.defer("data", "split")


@transaction.atomic
def reread(*, user: User, file: UploadedFile, format: str, encoding: str, split: str) -> Job:
    if split and format != "paragraphs":
        raise RefusedError("invalid", "A corrected split goes with the format “paragraphs”.")
    job = _run_again(user, file.job, Kind.PREVIEW)
    job.files.filter(pk=file.pk).update(format=format, encoding=encoding, split=split)
    return job


@transaction.atomic
def leave_out(*, user: User, file: UploadedFile) -> Job:
    job = _run_again(user, file.job, Kind.PREVIEW)
    if job.files.count() == 1:
        raise RefusedError("invalid", "This is the upload's only file. Discard the upload instead.")
    job.files.filter(pk=file.pk).delete()
    return job


@transaction.atomic
def confirm(*, user: User, job: Job, skip_unreadable: bool) -> Job:
    return _run_again(user, job, Kind.IMPORT, skip_unreadable=skip_unreadable)


def _run_again(user: User, job: Job, kind: Kind, **arguments: Any) -> Job:
    require(user, job.project, Action.MANAGE)
    title = f"{kind.label} {job.arguments['subject']}"
    job = requeue(job=job, kind=kind, title=title, **arguments)
    job.files.update(preview=None)
    return job


def _unpacked(files: Sequence["File[bytes]"]) -> Iterator[tuple[str, bytes]]:
    size = 0
    try:
        for file in files:
            for name, stream in unpack(cast(BinaryIO, file), str(file.name)):
                stream.seek(0)
                data = stream.read()
                if (size := size + len(data)) > UNZIPPED_BYTES:
                    message = f"Unzipped, these files hold more than {UNZIPPED_BYTES >> 20} MB."
                    raise RefusedError("too_large", message)
                yield name, data
    except TreebankError as error:
        raise RefusedError("bad_archive", str(error)) from None
