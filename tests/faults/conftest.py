"""One installation of each set-up serves all the faults, with its data on a small disk."""

import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg
import pytest

from tests import servers
from tests.faults.site import Project, Site


@pytest.fixture(scope="package")
def disk():
    """A tmpfs, where the user may mount one."""
    with TemporaryDirectory(prefix="espalier-disk-") as folder:
        mount = ["mount", "-t", "tmpfs", "-o", "size=256m,mode=755", "tmpfs", folder]
        mounted = subprocess.run(mount, capture_output=True).returncode == 0
        yield Path(folder)
        if mounted:
            subprocess.run(["umount", "--lazy", folder], check=True)


def database_on(disk, postgres):
    """Its tables are there. The log is not: PostgreSQL stops when that has no room."""
    (folder := disk / "tables").mkdir()
    shutil.chown(folder, (postgres.folder / "data").owner())
    url = postgres.new_database()
    with psycopg.connect(postgres.url, autocommit=True) as connection:
        connection.execute(f"CREATE TABLESPACE small LOCATION '{folder}'")
        connection.execute(f"ALTER DATABASE {url.rpartition('/')[2]} SET TABLESPACE small")
    return url


@pytest.fixture(scope="package", params=["embedded", "servers"])
def site(request, disk, tmp_path_factory):
    folder, redis = tmp_path_factory.mktemp("site"), None
    with ExitStack() as stack:
        env = {"ESPALIER_HOME": str(disk / "home")}
        if request.param == "servers":
            redis = stack.enter_context(servers.redis())
            url = database_on(disk, stack.enter_context(servers.postgres()))
            env = {"DATABASE_URL": url, "REDIS_URL": redis.url}
        yield stack.enter_context(Site(folder, disk, env, redis))


@pytest.fixture
def project(site):
    return Project(site)
