"""What each release stored still opens whole. Never change or remake a release's files."""

import json
import lzma
import re
from pathlib import Path

import pytest
from django.core.management import call_command

import parser
from annotator.accounts.models import User
from annotator.backup import copying, site, states
from annotator.backup.format import Kind
from annotator.parsing.shelf import loaded
from annotator.projects.models import Project
from tests.annotator.server import serving
from tests.releases.observing import PASSWORD, observe, parses

RELEASES = sorted(Path(__file__).parent.glob("[0-9]*"))
assert RELEASES


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request, settings, tmp_path):
    settings.HOME = tmp_path
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    return request.param


def expected(release):
    return json.loads(lzma.decompress((release / "expected.json.xz").read_bytes()))


def database_of(release, home):
    path = home / "espalier.sqlite3"
    path.write_bytes(lzma.decompress((release / "espalier.sqlite3.xz").read_bytes()))
    return states.sqlite_file(path)


def assert_whole(release):
    project = Project.objects.latest("pk")
    found = observe(project) | {"parses": parses(loaded(project.parser_models.get()))}
    assert found == expected(release)
    assert all(found.values())


def test_the_model_parses_as_it_did(release):
    model = parser.Model.from_bytes((release / "sample.model").read_bytes())
    assert parses(model) == expected(release)["parses"]


def test_the_database_opens(release, db, tmp_path):
    with database_of(release, tmp_path):
        states.migrate_to(states.latest())
        assert_whole(release)


def test_the_backup_opens(release, db):
    call_command("restore", release / "backup.zip")
    assert_whole(release)
    assert User.objects.get(username="annotator").check_password(PASSWORD)


def test_the_archive_opens(release, db):
    User.objects.create(username="admin", is_superuser=True)
    call_command("unarchive", release / "archive.zip", admin="admin")
    assert_whole(release)


def go_back():
    """To before some columns and tables, and a data migration, which picks the model in use."""
    call_command("migrate", "parsing", "0001", verbosity=0)
    call_command("migrate", "rules", "0001", verbosity=0)


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES[:1], indirect=True)
def test_serve_backs_up_before_it_migrates_and_such_earlier_files_open(release, db, tmp_path):
    (backups := tmp_path / "backups").mkdir()
    for number in range(1, 5):
        (backups / f"before-upgrade-{number:04}.zip").touch()
    with database_of(release, tmp_path):
        go_back()
        with (archive := tmp_path / "archive.zip").open("wb") as file:
            copying.dump(file, Kind.ARCHIVE)
    with serving(tmp_path, "--workers", "0") as server:
        backup = Path(re.search(r"backed up in (\S+)", server.log)[1])
    kept = [backups / "before-upgrade-0003.zip", backups / "before-upgrade-0004.zip", backup]
    assert sorted(backups.iterdir()) == kept
    with states.sqlite_file(tmp_path / "espalier.sqlite3"):
        site.back_up_before_migrating(pytest.fail)  # there is nothing left to migrate

    call_command("restore", backup)
    assert_whole(release)
    assert Project.objects.get().parser_models.get().adopted
    call_command("unarchive", archive, admin="admin")
    assert Project.objects.count() == 2
    assert_whole(release)
