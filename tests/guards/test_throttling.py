from contextlib import ExitStack

import pytest

from annotator import throttling
from annotator.accounts.models import User
from annotator.parsing.api import ReparseSerializer, TreeSerializer
from annotator.search import api as search_api
from tests.annotator.helpers import CAT, Api, error_of

COSTLY = [
    *(
        ("POST", f"sentences/1/{name}/")
        for name in ("reparse", "choices", "lattice", "remaining", "rule-candidates")
    ),
    *(("GET", f"search/{name}") for name in ("", "groups/", "table/")),
    *(("GET", f"export/{name}") for name in ("", "report/")),
    *(("POST", f"rules/constraints/{name}/") for name in ("trial", "proofread")),
    *(("POST", f"rules/phrases/{name}/") for name in ("trial", "proofread", "expansion")),
    ("POST", "replacements/preview/"),
    ("GET", "archive/"),
]


@pytest.fixture(autouse=True)
def gate(monkeypatch):
    monkeypatch.setattr(throttling, "gate", throttling.Gate())
    return throttling.gate


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(throttling, "monotonic", lambda: now[0])
    return now


def search(api):
    return api.request("GET", "search/")


def test_a_full_process_refuses_every_costly_route_and_still_saves(api, gate):
    api.upload(CAT)
    with ExitStack() as running:
        for other in range(throttling.AT_ONCE):
            running.enter_context(gate.admitting(-1 - other))
        for route in COSTLY:
            response = api.request(*route)
            assert (error_of(response), response["Retry-After"]) == ((429, "busy"), "1"), route
        assert api.save(api.sentence(), done=True).status_code < 300
    assert search(api).status_code == 200


def test_one_person_cannot_take_every_turn(api, project, gate):
    with ExitStack() as running:
        for _ in range(throttling.AT_ONCE_FOR_ONE):
            running.enter_context(gate.admitting(User.objects.get(username="admin").pk))
        assert error_of(search(api)) == (429, "busy")
        assert search(Api(project, "reader")).status_code == 200


def test_a_request_that_fails_gives_its_turn_back(api, monkeypatch):
    api.client.raise_request_exception = False
    monkeypatch.setattr(search_api, "Found", None)
    for _ in range(throttling.AT_ONCE + 1):
        assert search(api).status_code == 500
        assert api.request("GET", "search/groups/").status_code == 400


def test_a_download_counts_until_it_ends(api):
    api.upload(CAT)
    downloads = []
    for _ in range(throttling.AT_ONCE_FOR_ONE):
        downloads.append(api.request("GET", "search/table/").streaming_content)
        next(downloads[-1])
    assert error_of(search(api)) == (429, "busy")
    list(downloads[0])
    assert search(api).status_code == 200
    for download in downloads:
        list(download)


def test_the_rate_is_each_persons_own_and_the_wait_is_enough(api, project, settings, clock):
    settings.COSTLY_PER_MINUTE = 3
    assert [search(api).status_code for _ in range(4)] == [200, 200, 200, 429]
    assert search(Api(project, "reader")).status_code == 200
    clock[0] += 5
    refusal = search(api)
    assert (error_of(refusal), refusal["Retry-After"]) == ((429, "throttled"), "15")
    clock[0] += 15
    assert search(api).status_code == 200


def test_an_hour_of_two_edits_a_second_is_never_refused(gate, clock):
    admitted = 0
    for _ in range(2 * 3600):
        clock[0] += 0.5
        for _route in ("reparse", "choices", "remaining", "rule-candidates"):
            with gate.admitting(1):
                admitted += 1
    assert admitted == 28_800


@pytest.mark.parametrize("serializer", [TreeSerializer, ReparseSerializer])
def test_the_parser_is_not_given_an_endless_text(serializer):
    def takes(**tree):
        return serializer(data={"tree": tree}).is_valid()

    assert takes(words=[{"form": "ก" * 5000}] * 2)
    assert not takes(words=[{"form": "ก" * 5001}] * 2)
    assert not takes(comments=["# text = " + "ก" * 10_001])
