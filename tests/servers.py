"""PostgreSQL and Redis of the tests' own, on free loopback ports and in scratch folders.

`python -m tests.servers COMMAND...` runs a command, such as pytest, whose tests then use both.
"""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def program(name, package):
    """Debian keeps PostgreSQL's programs, and nginx, off an ordinary user's PATH."""
    folders = [*sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True), "/usr/sbin"]
    found = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)]))
    assert found, f"These tests need {name}. On Debian, run `sudo apt install {package}`."
    return found


class Daemon:
    """A server in the foreground, which writes `ready` to its log once it takes connections."""

    def __init__(self, command, folder, ready, stop_signal=signal.SIGTERM, **options):
        self.command, self.folder, self.ready = command, Path(folder), ready
        self.stop_signal, self.options = stop_signal, options

    def start(self):
        log = self.folder / "log"
        with log.open("w") as file:
            self.process = subprocess.Popen(
                self.command, cwd=self.folder, stdout=file, stderr=file, **self.options
            )
        deadline = time.monotonic() + 60
        while self.ready not in log.read_text():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.stop()
                raise AssertionError(f"{self.command[0]} did not start:\n{log.read_text()}")
            time.sleep(0.02)

    def stop(self):
        self.process.send_signal(self.stop_signal)
        self.process.wait(60)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()


class Postgres(Daemon):
    def new_database(self):
        import psycopg

        name = f"espalier_{secrets.token_hex(6)}"
        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{self.url.rpartition('/')[0]}/{name}"


@contextmanager
def postgres():
    owner = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}
    port, password = free_port(), secrets.token_hex(12)
    with TemporaryDirectory(prefix="espalier-postgres-") as folder:
        Path(folder, "password").write_text(password)
        if owner:  # it will not run as root
            shutil.chown(folder, **owner)
        # A language's collation, as real clusters have, sorts otherwise than SQLite does.
        create = "-D data -U espalier -A scram-sha-256 --pwfile password --no-sync -E UTF8"
        create += " --locale C.UTF-8 --locale-provider icu --icu-locale en-US"
        initdb = [program("initdb", "postgresql"), *create.split()]
        subprocess.run(initdb, cwd=folder, stdout=subprocess.DEVNULL, check=True, **owner)
        run = f"-D data -h 127.0.0.1 -p {port} -k {folder} -c fsync=off -c lc_messages=C"
        command = [program("postgres", "postgresql"), *run.split()]
        with Postgres(command, folder, "ready to accept", signal.SIGINT, **owner) as server:
            server.url = f"postgres://espalier:{password}@127.0.0.1:{port}/postgres"
            yield server


@contextmanager
def redis():
    """It keeps nothing on disk, so `stop()` then `start()` loses every message."""
    port = free_port()
    options = ["--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    command = [program("redis-server", "redis-server"), *options]
    with (
        TemporaryDirectory(prefix="espalier-redis-") as folder,
        Daemon(command, folder, "Ready to accept") as server,
    ):
        server.url = f"redis://127.0.0.1:{port}/0"
        yield server


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with postgres() as database, redis() as broker:
        urls = {"ESPALIER_TEST_DATABASE_URL": database.url, "ESPALIER_TEST_REDIS_URL": broker.url}
        sys.exit(subprocess.run(sys.argv[1:], env=os.environ | urls, check=False).returncode)
