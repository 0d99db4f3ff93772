import errno
import json
import os
import subprocess
import sys
from contextlib import suppress

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from annotator.backup import format
from annotator.projects.models import Project
from tests.annotator.helpers import CAT
from tests.annotator.history import every_row, make_history
from tests.annotator.server import environment
from tests.conftest import ROOT

# While one table has been read and the next has not, another connection writes to both.
INTERRUPTED_BACKUP = """
import json, sys, threading
from pathlib import Path
from zipfile import ZipFile
from annotator.backup import database, site
from annotator.projects.models import Project
from tests.annotator.history import every_row

before, read, made = every_row(), database.read, []

def write():
    made.append(project := Project.objects.create(name="Meanwhile"))
    project.documents.create(name="Meanwhile", size=0)

def interrupted(rows):
    if rows.model._meta.model_name == "document":
        (writer := threading.Thread(target=write)).start()
        writer.join()
    return read(rows)

database.read = interrupted
site.back_up(path := Path(sys.argv[-1]))
seen = b"Meanwhile" in ZipFile(path).read("tables/corpus.document.jsonl")
print(json.dumps({"rows": before, "seen": seen, "new id": made[0].pk}))
"""


@pytest.fixture(autouse=True)
def home(settings, tmp_path):
    settings.HOME = tmp_path / "home"
    settings.HOME.mkdir()
    return settings.HOME


def restore(file, **options):
    connection.check_constraints()  # PostgreSQL empties no table that has checks outstanding
    call_command("restore", file, **options)


def test_a_restored_backup_has_every_row_of_every_table(api, project, tmp_path, home):
    make_history(api, project)
    Project.objects.filter(pk=(gone := Project.objects.create(name="Gone").pk)).delete()
    call_command("backup", file := tmp_path / "backup.zip")
    assert sorted(tmp_path.iterdir()) == [file, home]
    assert os.name == "nt" or file.stat().st_mode & 0o777 == 0o600
    backed_up = every_row()

    api.upload(CAT, "later")
    later = every_row()
    with pytest.raises(CommandError, match=r"not empty.*--replace"):
        restore(file)
    assert every_row() == later != backed_up

    restore(file, replace=True)
    assert every_row() == backed_up
    assert Project.objects.create(name="Next").pk == gone + 1
    (former,) = (home / "backups").iterdir()
    restore(former, replace=True)
    assert every_row() == later


@pytest.mark.slow
def test_damage_anywhere_is_refused_or_harmless(api, tmp_path):
    api.upload(CAT)
    call_command("backup", file := tmp_path / "backup.zip")
    data, before, refusals = file.read_bytes(), every_row(), 0
    for place in range(0, len(data), len(data) // 12):
        file.write_bytes(
            data[:place] + bytes(b ^ 0xFF for b in data[place:][:60]) + data[place + 60 :]
        )
        refusals += 1
        with suppress(CommandError):
            restore(file, replace=True)
            refusals -= 1
        assert every_row() == before
    assert refusals > 8


def test_a_failed_backup_leaves_the_former_file(project, tmp_path, home, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (file := tmp_path / "backup.zip").write_text("former")
    monkeypatch.setattr(format.shutil, "copyfileobj", full)
    with pytest.raises(CommandError, match=r"backup\.zip: No space left"):
        call_command("backup", file)
    with pytest.raises(CommandError, match="Name a file"):
        call_command("backup", tmp_path)
    assert (sorted(tmp_path.iterdir()), file.read_text()) == ([file, home], "former")


@pytest.mark.slow
def test_a_backup_moves_to_either_database_and_is_of_one_moment(
    api, project, setup, tmp_path, home
):
    def python(*arguments):
        env, command = environment(home) | setup, [sys.executable, *arguments]
        result = subprocess.run(command, env=env, cwd=ROOT, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    make_history(api, project)
    call_command("backup", file := tmp_path / "backup.zip")
    python("manage.py", "restore", file)
    script = "import django; django.setup()" + INTERRUPTED_BACKUP
    found = json.loads(python("-c", script, again := tmp_path / "again.zip"))
    assert found == {"rows": every_row(), "seen": False, "new id": project.pk + 1}
    restore(again, replace=True)
    assert every_row() == found["rows"]
