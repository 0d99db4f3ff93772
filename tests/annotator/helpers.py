from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

import annotator.sample
from annotator.accounts.models import User
from annotator.jobs import runner, turns

SAMPLE = Path(annotator.sample.__file__).with_name("sample.conllu")
RAW = SAMPLE.with_name("raw.txt")

CAT = """\
1\tแมว\t_\t_\tncn\t_\t2\tsubj\t_\t_
2\tกิน\t_\t_\tvt\t_\t0\troot\t_\t_
3\tปลา\t_\t_\tncn\t_\t2\tdobj\t_\t_

"""


def zipped(files):
    with ZipFile(stream := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def work():
    """Do what a worker would, in this process."""
    while job := turns.due().first():
        runner.run(job.pk)


class Api:
    """One person's requests. Paths are relative to the project."""

    def __init__(self, project, username):
        self.base = f"/api/projects/{project.pk}/"
        self.client = APIClient()
        if username:
            self.client.force_login(User.objects.get(username=username))

    def request(self, method, path, data=None):
        url = path if path.startswith("/") else self.base + path
        if method == "GET":
            return self.client.get(url, data)
        encoding = "multipart" if data and "file" in data else "json"
        return getattr(self.client, method.lower())(url, data, format=encoding)

    def get(self, path, **query):
        response = self.request("GET", path, query)
        assert response.status_code == 200, response.content
        return response.json()

    def rows(self, path, **query):
        return self.get(path, page_size=200, **query)["results"]

    def post(self, path, **data):
        return self.request("POST", path, data)

    def send_file(self, data, name="file.txt", **options):
        file = SimpleUploadedFile(name, data.encode() if isinstance(data, str) else data)
        return self.post("uploads/", file=file, **options).json()

    def upload(self, data, name="file.txt", **options):
        return self.outcome(self.send_file(data, name, **options))

    def preview(self, data, name="file.txt", **options):
        """The upload's path, and its files."""
        path = f"uploads/{self.upload(data, name, preview=True, **options)['id']}/"
        return path, self.get(path)["files"]

    def outcome(self, job):
        work()
        return self.get(f"jobs/{job['id']}/")

    def sentence(self, index=0, **filters):
        return self.get(f"sentences/{self.rows('sentences/', **filters)[index]['id']}/")

    def save(self, sentence, **fields):
        fields = {"parent": sentence["revision"], "tree": sentence["tree"], **fields}
        return self.post(f"sentences/{sentence['id']}/revisions/", **fields)

    def export(self, **query):
        response = self.request("GET", "export/", query)
        assert response.status_code == 200, response.content
        return b"".join(response.streaming_content)


def error_of(response):
    return response.status_code, response.json()["error"]["code"]
