"""schemathesis against the OpenAPI document, on loopback: no request may give a server error.

Each operation gets the ids, and now and then parts of the body, that the access table has for it,
so that requests get past the 404s and the first checks. Every request is rolled back.
ESPALIER_FUZZ_EXAMPLES makes a longer run.
"""

import os
from collections import Counter
from urllib.parse import parse_qsl

import pytest
from django.utils import timezone
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable

from annotator.parsing.shelf import described
from tests.annotator.routes import rules
from tests.annotator.test_access import FEATURES, absolute, shape, table
from tests.guards.loopback import loopback

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("model")]
EXAMPLES = int(os.environ.get("ESPALIER_FUZZ_EXAMPLES", "6"))
JSON = "application/json"
EDGES = {"integer": [0, -1, 2**63 - 1], "string": ["", "²\n\t/ (", "ก" * 300]}


@st.composite
def blends(draw, good, made):
    """What was made up, or the good value with some of it laid over."""
    if not (good and isinstance(made, dict)) or draw(st.integers(0, 3)) == 3:
        return made
    return good | {key: value for key, value in made.items() if draw(st.booleans())}


def edges(schema, good, document):
    """The good value, with one of its parts at a time at the edge of its type."""
    while name := (schema.get("allOf") or [schema])[0].get("$ref"):
        schema = document["components"]["schemas"][name.rpartition("/")[2]]
    for name, part in schema.get("properties", {}).items():
        given = good or {}
        yield from (given | {name: edge} for edge in edges(part, given.get(name), document))
    if "items" in schema:
        first, *rest = good or [None]
        yield []
        yield from ([edge, *rest] for edge in edges(schema["items"], first, document))
    yield from schema.get("enum") or EDGES.get(schema.get("type"), ())


def fuzz(operation, row, ids, send):
    from schemathesis import GenerationMode

    method, path, _, body = row
    path, _, query = absolute(path).format(**ids).partition("?")
    parts = zip(operation.path.split("/"), path.split("/"), strict=True)
    real = {name[1:-1]: int(value) for name, value in parts if name.startswith("{")}
    body = body(ids) if callable(body) else body
    query, body = (body, None) if method == "GET" else (dict(parse_qsl(query)), body)
    document, entry = operation.schema.raw_schema, operation.definition.raw
    asked = {p["name"]: p["schema"] for p in entry.get("parameters", ()) if p["in"] == "query"}
    asked = {name: part for name, part in asked.items() if not name.startswith("page")}
    content = entry.get("requestBody", {}).get("content", {}).get(JSON)
    sent = {"body": body or {}, "media_type": JSON} if content else {}
    for edge in [query, *edges({"properties": asked}, query, document)]:
        send(operation.Case(path_parameters=real, query=edge, **sent))
    for edge in edges(content["schema"], body, document) if content else ():
        send(operation.Case(path_parameters=real, query=query, **sent | {"body": edge}))

    modes = list(GenerationMode) if operation.query or operation.body else [GenerationMode.POSITIVE]

    for mode in modes:

        @settings(
            max_examples=EXAMPLES // 2 if len(modes) > 1 else 1,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(generation_mode=mode, path_parameters=real), st.data())
        def attempt(case, data):
            case.query = data.draw(blends(query, case.query or {}))
            if case.media_type == JSON:
                case.body = data.draw(blends(body, case.body))
            send(case)

        try:
            attempt()
        except Unsatisfiable:  # where any text will do, nothing is invalid
            assert mode is GenerationMode.NEGATIVE


@pytest.fixture(scope="module")
def documents():
    return []


@pytest.mark.parametrize("feature", [name for name in FEATURES if name != "pages"])
def test_no_request_gives_a_server_error(api, project, feature, documents, request, settings):
    import requests
    import schemathesis

    settings.COSTLY_PER_MINUTE = 10**9
    module = table(feature)
    ids = {"project_id": project.pk} | module.prepare(api, project)
    project.refresh_from_db()
    if feature == "sentences":
        model = request.getfixturevalue("model")
        stored = described(project, model, model.to_bytes())
        stored.adopted = timezone.now()
        stored.save()
    if feature == "remaining":
        api.request("PUT", "rules/constraints/", {"parent": 0, "text": rules.TEXT})
    key = api.post("/api/tokens/", name="Fuzzing").json()["key"]
    statuses, faults, causes = Counter(), {}, []

    with loopback(causes) as url, requests.Session() as session:
        session.trust_env = False  # no proxy
        if not documents:
            document = session.get(f"{url}/api/schema/?format=json").json()
            documents.append(schemathesis.openapi.from_dict(document))
        operations = {
            (each.method.upper(), shape(each.path)): each
            for each in (result.ok() for result in documents[0].get_all_operations())
        }

        def send(case):
            case.headers.pop("Authorization", None)
            case.cookies = {}
            signed_in = {"Authorization": f"Bearer {key}"}
            answer = case.call(base_url=url, session=session, headers=signed_in)
            statuses[answer.status_code] += 1
            if answer.status_code >= 500:
                sent = f"{case.query!a} {case.body!a}"[:600]
                faults[f"{case.method} {case.path}\n{causes[-1]}"] = sent

        for row in module.ROUTES:
            if (path := absolute(row[1])).startswith("/api/"):
                fuzz(operations[row[0], shape(path)], row, ids, send)

    print(f"{feature}: {dict(sorted(statuses.items()))}")
    if faults:
        pytest.fail("\n".join(f"{fault}sent {sent}\n" for fault, sent in faults.items()), False)
    served = sum(count for status, count in statuses.items() if status < 300)
    assert served > statuses.total() / 10, "too few requests got past the checks"
    assert not statuses.keys() & {401, 429}
