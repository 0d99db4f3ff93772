"""Keep what this release stores: `python -m tests.releases.make tests/releases/VERSION`.

Run it once for each release, and never again for that one.
"""

import json
import lzma
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import django

LEARNT = 12  # trees, so that the model is small


def fill():
    from annotator.accounts.services import create_account
    from annotator.projects.services import create_project
    from tests.annotator.helpers import RAW, SAMPLE, Api, work
    from tests.annotator.history import CONSTRAINT, done
    from tests.releases.observing import PASSWORD

    admin = create_account(username="admin", password=PASSWORD, is_superuser=True)
    # Under "th", the model would carry the Thai word list.
    project = create_project(
        user=admin, name="Sample (model-labelled)", language="xx", scheme="naist"
    )
    api = Api(project, "admin")
    done(api.request("PATCH", "", {"retrain_after": 0}))
    names = ("annotator", "linguist")
    members = [api.post("members/", username=n, role=n, password=PASSWORD).json() for n in names]
    annotator = Api(project, "annotator")
    trees = SAMPLE.read_text(encoding="utf-8").split("\n\n")
    api.upload("\n\n".join(trees[:LEARNT]) + "\n\n", "first.conllu")
    with patch("parser.default.preset.SMALL_TREEBANK", 0):  # one network, at half the size of two
        assert api.outcome(api.post("models/").json())["state"] == "done"
    api.upload("\n\n".join(trees[LEARNT:]), "rest.conllu")
    api.upload(RAW.read_bytes(), RAW.name)

    done(annotator.save(api.sentence(), done=False))
    done(api.save(api.sentence(), done=True))
    done(annotator.post(f"sentences/{api.sentence()['id']}/threads/", text="ทำไมคำนี้เป็นประธาน"))
    done(api.request("PUT", "guidelines/", {"parent": 0, "text": "# Subjects\n\nประธาน"}))
    done(api.request("PUT", "rules/constraints/", {"parent": 0, "text": CONSTRAINT}))
    users = [member["user"] for member in members]
    done(api.post("assignments/", users=users, count=1, overlap=1, copies=2))
    copy = annotator.get(f"sentences/{annotator.rows('queue/')[0]['target']}/")
    done(annotator.save(copy, done=False))
    work()
    return project


def keep(folder):
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection
    from django.test.utils import setup_test_environment

    from annotator.jobs import broker
    from annotator.parsing.shelf import file_of, loaded
    from tests.releases.observing import observe, parses

    setup_test_environment()
    call_command("migrate", verbosity=0)
    broker.prepare()
    project = fill()
    model = project.parser_models.get()
    expected = observe(project) | {"parses": parses(loaded(model))}

    folder.mkdir()
    (folder / "expected.json.xz").write_bytes(lzma.compress(json.dumps(expected).encode()))
    (folder / "sample.model").write_bytes(file_of(model))
    call_command("backup", folder / "backup.zip")
    call_command("archive", project.pk, folder / "archive.zip")
    connection.cursor().execute("VACUUM INTO %s", [str(copy := settings.HOME / "copy")])
    (folder / "espalier.sqlite3.xz").write_bytes(lzma.compress(copy.read_bytes()))
    connection.close()


if __name__ == "__main__":
    with TemporaryDirectory() as home:
        os.environ.update(ESPALIER_HOME=home, ESPALIER_URL="", DATABASE_URL="", REDIS_URL="")
        os.environ["DJANGO_SETTINGS_MODULE"] = "annotator.settings"
        django.setup()
        keep(Path(sys.argv[1]))
