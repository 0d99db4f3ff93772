from django.core.files import File
from django.db import transaction

from annotator.accounts.models import User
from annotator.errors import RefusedError
from annotator.exchange.models import Upload
from annotator.jobs.models import Job, Kind
from annotator.jobs.services import enqueue
from annotator.projects.access import Action, require
from annotator.projects.models import Project
from treebank.formats.limits import FILE_BYTES


def upload(
    *,
    user: User,
    project: Project,
    file: "File[bytes]",
    format: str = "",
    encoding: str = "",
    then_train: bool = False,
) -> Job:
    require(user, project, Action.MANAGE)
    if file.size > FILE_BYTES:
        message = f"The file is larger than {FILE_BYTES >> 20} MB. Upload it in parts."
        raise RefusedError("too_large", message)
    data = file.read()
    with transaction.atomic():
        job = enqueue(
            project=project,
            user=user,
            kind=Kind.IMPORT,
            title=f"Import {file.name}",
            name=file.name,
            format=format or None,
            encoding=encoding or None,
            then_train=then_train,
        )
        Upload.objects.create(job=job, data=data)
    return job
