"""Two web processes and a worker, which share PostgreSQL and Redis but no folder."""

import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from tests import servers
from tests.annotator.helpers import SAMPLE
from tests.annotator.server import MANAGE, environment, serving
from tests.annotator.visitor import PASSWORD, Visitor

pytestmark = pytest.mark.slow


def together(function, items):
    with ThreadPoolExecutor(len(items)) as pool:
        return list(pool.map(function, items))


@pytest.fixture(scope="module")
def webs(postgres, tmp_path_factory):
    """One person's session, made on the first web process and used on both."""
    *homes, workers_home = (tmp_path_factory.mktemp("home") for _ in range(3))
    with ExitStack() as stack:
        redis = stack.enter_context(servers.redis())
        env = {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}
        # At the same moment, so that both find a database to migrate.
        started = together(
            lambda home: stack.enter_context(serving(home, "--workers", "0", env=env)), homes
        )
        worker = subprocess.Popen([*MANAGE, "worker"], env=environment(workers_home) | env)
        stack.callback(worker.wait)
        stack.callback(worker.kill)

        def set_up(name):
            path = started[1].setup_link.removeprefix(started[1].url)
            visitor = Visitor(started[name == "other"].url)
            visitor.submit(path, username=name, password1=PASSWORD, password2=PASSWORD)
            return visitor

        rivals = together(set_up, ["admin", "other"])
        (admin,) = (each for each in rivals if "espalier_session" in each.session.cookies)
        for each in rivals:
            each.session = admin.session
        yield rivals
        for server in started:
            assert "Traceback" not in server.log


@pytest.fixture(scope="module")
def project(webs):
    one, other = webs
    made = one.post("/api/projects/", json={"name": "P", "language": "th"}).json()
    path = f"/api/projects/{made['id']}/"
    one.request("PATCH", path, json={"retrain_after": 0}).raise_for_status()
    one.post(f"{path}uploads/", files={"file": ("sample.conllu", SAMPLE.read_bytes())})
    other.wait_for_jobs(path)
    return path


def opened(web, project, place):
    row = web.get(f"{project}sentences/").json()["results"][place]
    path = f"{project}sentences/{row['id']}/"
    sentence = web.get(path).json()
    return f"{path}revisions/", {"parent": sentence["revision"], "tree": sentence["tree"]}


def test_what_is_done_on_one_is_seen_on_the_other(webs, project):
    one, other = webs
    assert other.get(f"{project}export/").content == SAMPLE.read_bytes()

    def found():
        request = 'pattern { X [form="ซุ้มไม้เลื้อย"] }'
        return [web.get(f"{project}search/", request=request).json()["count"] for web in webs]

    assert found() == [0, 0]  # each now has an index, which must catch up
    path, save = opened(one, project, 0)
    save["tree"]["words"][0]["form"] = "ซุ้มไม้เลื้อย"
    other.post(path, json=save)
    assert found() == [1, 1]


def at_once(webs, path, body):
    answers = together(lambda web: web.request("POST", path, json=body), webs * 3)
    return sorted(answer.status_code for answer in answers)


def test_of_saves_on_one_parent_one_wins(webs, project):
    path, save = opened(webs[0], project, 1)
    assert at_once(webs, path, save) == [201, *[409] * 5]


def test_a_member_is_added_once(webs, project):
    member = {"username": "นก", "role": "reader", "password": PASSWORD}
    assert at_once(webs, f"{project}members/", member) == [201, *[409] * 5]
