from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile

from annotator.backup.archives import write_archive
from tests.annotator.helpers import CAT


def archive(ids):
    return {"file": SimpleUploadedFile("cat.zip", ids["archive"])}


ROUTES = [
    ("GET", "archive/", "admin", None),
    ("POST", "/api/projects/archive/", "site admin", archive),
]


def prepare(api, project):
    api.upload(CAT)
    write_archive(project, file := BytesIO())
    return {"archive": file.getvalue()}
