"""Where PostgreSQL differs from SQLite. CI runs the application's tests on both."""

from base64 import b64encode
from random import Random

import pytest
from rest_framework.test import APIClient

from annotator.accounts.models import User
from annotator.accounts.services import create_account
from annotator.errors import RefusedError
from annotator.projects.services import settle_scheme
from tests.annotator.helpers import CAT
from treebank.scheme import BUILT_IN


def test_a_scheme_keeps_the_order_of_its_labels(project):
    naist = BUILT_IN["naist"]
    settle_scheme(project=project, scheme=naist)
    project.refresh_from_db()
    assert list(project.scheme.tags) == list(naist.tags)
    assert list(project.scheme.relations) == list(naist.relations)


def test_a_sent_id_too_long_for_an_index_comes_back_whole(api):
    letters = [chr(code) for code in range(0x20000, 0x2A000)]  # four bytes each
    text = f"# sent_id = {''.join(Random(0).choices(letters, k=2000))}\n{CAT}"
    assert api.upload(text)["state"] == "done"
    assert api.export().decode() == text


def test_a_nul_in_a_file_is_a_fault_with_its_line(api):
    job = api.upload(CAT * 20 + CAT.replace("กิน", "กิ\0น"), format="conllu", encoding="utf-8")
    assert (job["state"], job["details"]["line"]) == ("failed", 82)


def test_a_nul_in_a_user_name_is_a_wrong_password(db):
    basic = "Basic " + b64encode(b"ad\0min:password").decode()
    assert APIClient().get("/api/projects/", headers={"Authorization": basic}).status_code == 401


def test_a_name_taken_since_it_was_checked_is_refused(project, monkeypatch):
    monkeypatch.setattr(User, "full_clean", lambda user: None)
    with pytest.raises(RefusedError, match="already exists"):
        create_account(username="admin", password="a trellis of trees")
