import pytest

import parser
from annotator.accounts.models import User
from annotator.projects.models import Role
from annotator.projects.services import create_project
from tests.annotator.helpers import SAMPLE, Api


@pytest.fixture
def project(db):
    """With a member of each role, named after it, and no scheme yet."""
    admin = User.objects.create(username="admin", is_superuser=True)
    project = create_project(user=admin, name="ทดสอบ", language="th")
    project.retrain_after = 0  # or finishing a tree could train a real model
    project.save()
    for role in (Role.READER, Role.ANNOTATOR, Role.LINGUIST):
        project.memberships.create(user=User.objects.create(username=role), role=role)
    return project


@pytest.fixture
def api(project):
    return Api(project, "admin")


@pytest.fixture
def sample(api):
    """The sample's trees are in the project."""
    assert api.upload(SAMPLE.read_bytes())["state"] == "done"


@pytest.fixture
def taught(model, monkeypatch):
    """What each training was given. They all return the one model, to save time."""
    lessons = []
    monkeypatch.setattr(parser, "train", lambda trees, **options: lessons.append(trees) or model)
    return lessons
