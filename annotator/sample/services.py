from importlib.resources import files

from django.core.files.base import ContentFile
from django.db import transaction

from annotator.accounts.models import User
from annotator.exchange.services import upload
from annotator.projects.models import Project
from annotator.projects.services import create_project


@transaction.atomic
def load_sample(*, user: User) -> Project:
    """Its files go the way of any upload, and a model is trained once they are in."""
    name = "Thai sample (model-labelled)"
    project = create_project(user=user, name=name, language="th", scheme="naist")
    for file_name, then_train in (("raw.txt", False), ("sample.conllu", True)):
        file = ContentFile(files("annotator.sample").joinpath(file_name).read_bytes(), file_name)
        upload(user=user, project=project, files=[file], then_train=then_train)
    return project
