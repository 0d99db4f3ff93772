import json
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import models

from annotator.accounts.models import Token, User
from annotator.backup import scope
from annotator.projects.models import Invitation, Membership, Project
from annotator.projects.services import create_project
from tests.annotator import blind
from tests.annotator.helpers import CAT, Api, error_of, work, zipped
from tests.annotator.history import every_row, make_history, mentions

WITH_IDS = {
    "search.replacement": {"spared"},
    "scheme.relabelling": {"spared"},
    "scheme.relabelled": {"row"},
    "suspects.suspect": {"examples"},
    "suspects.survey": {"trees"},
    "search.savedsearch": {"query"},
    "parsing.parsermodel": {"entries_through"},
    "parsing.candidatelist": {"entries_through"},
}
JSON_WITHOUT_IDS = """project.stored_scheme revision.pins lexiconentry.tags thread.forms order.nodes
    parsermodel.scores parsermodel.tags parsermodel.relations valencyfilter.frames
    valencyfilter.complements coverage.figures coverage.probabilities relabelling.former_scheme
    replaced.former_pins suspect.kinds suspect.reasons suspect.rare_rules suspect.fix"""


def download(api):
    reply = api.request("GET", "archive/")
    assert reply.status_code == 200, reply.content
    return b"".join(reply.streaming_content)


def send(api, data):
    return api.post("/api/projects/archive/", file=SimpleUploadedFile("project.zip", data))


def members_of(data):
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def places(project):
    """Each row's place among the project's rows of its table, which no site changes."""
    found = {(User, pk): name for pk, name in User.objects.values_list("pk", "username")}
    for table in scope.carried():
        ids = scope.rows_of(project, table).order_by("pk").values_list("pk", flat=True)
        found |= {(table, pk): place for place, pk in enumerate(ids)}
    return found


def without_ids(project):
    place = places(project)
    tables = {"mentions": [place[apps.get_model(label), pk] for label, pk in mentions(project)]}
    for table in scope.carried():
        label = table._meta.label_lower
        skipped = {"id", "job", *WITH_IDS.get(label, ())}
        fields = [field for field in table._meta.fields if field.name not in skipped]
        rows = scope.rows_of(project, table).order_by("pk").values_list(*(f.name for f in fields))
        tables[label] = [
            [
                place[field.related_model, value] if field.is_relation and value else value
                for field, value in zip(fields, row, strict=True)
            ]
            for row in rows
        ]
        assert tables[label], f"the test has no row of {label}"
    return tables


def test_every_model_is_carried_or_left_out():
    every = {table._meta.label_lower for table in apps.get_models(include_auto_created=True)}
    carried = {table._meta.label_lower for table in scope.carried()}
    assert sorted(every) == sorted([*carried, *scope.LEFT_OUT, "accounts.user"])


def test_every_json_field_is_known_to_hold_ids_or_not():
    fields = {
        f"{table._meta.model_name}.{field.name}"
        for table in scope.carried()
        for field in table._meta.fields
        if isinstance(field, models.JSONField)
        and field.name not in WITH_IDS.get(table._meta.label_lower, ())
    }
    assert fields == set(JSON_WITHOUT_IDS.split()), "if it holds ids, mend them in renumbering.py"


def test_an_archive_carries_a_project_with_its_history_and_nothing_else(api, project):
    admin = User.objects.get(username="admin")
    other = Api(create_project(user=admin, name="Another project", language="th"), "admin")
    other.upload(CAT.replace("แมว", "Elsewhere"), "Elsewhere")
    make_history(api, project)
    User.objects.update(email="someone@example.org")
    User.objects.exclude(pk=admin.pk).update(password="a-hash")
    before, data = without_ids(project), download(api)

    text = b"".join(members_of(data).values()).decode(errors="replace")
    digests = [Token.objects.get().digest, Invitation.objects.get().digest]
    for secret in ("a-hash", "example.org", "Another project", "Elsewhere", "reader", *digests):
        assert secret not in text

    User.objects.filter(username="linguist").update(username="former")  # no account here, then
    memberships = set(Membership.objects.all())
    copy = Project.objects.get(pk=send(api, data).json()["id"])
    assert without_ids(copy) == before
    people = {pk for table, pk in places(project) if table is User}
    assert places(copy).keys() & places(project).keys() == {(User, pk) for pk in people}
    (membership,) = set(Membership.objects.all()) - memberships
    assert (membership.project, membership.user, membership.role) == (copy, admin, "admin")
    made = User.objects.get(username="linguist")
    assert (made.is_active, made.is_superuser, made.has_usable_password()) == (False,) * 3
    assert error_of(Api(copy, "annotator").request("GET", "")) == (404, "not_found")

    opened = Api(copy, "admin")
    assert not opened.get("suspects/survey/")["outdated"]
    assert opened.export() == api.export()
    for each in (api, opened):
        assert (
            each.post(f"relabellings/{each.rows('relabellings/')[0]['id']}/undo/").status_code < 300
        )
        work()
    assert b"ncn" in opened.export() == api.export()


def test_a_document_that_is_still_being_imported_is_left_out(api, project):
    api.upload(CAT, "whole")
    api.upload("แมวกินปลา\n", "half")
    project.documents.filter(name="half").update(importing=project.jobs.first())
    copy = Project.objects.get(pk=send(api, download(api)).json()["id"])
    assert [document.name for document in copy.documents.all()] == ["whole"]


def test_nobody_downloads_while_their_own_blind_copy_is_unfinished(api, project):
    copies, _ = blind.assign_blind(api, project, 1)
    assert error_of(api.request("GET", "archive/")) == (409, "blind_work")
    blind.annotate(project, "admin", copies["admin"][0], blind.CAT)
    assert download(api)


def test_a_bad_archive_is_refused_and_changes_nothing(api, project):
    api.upload(CAT)
    files = members_of(data := download(api))
    manifest, before = json.loads(files["manifest.json"]), every_row()
    revisions = "tables/corpus.revision.jsonl"
    revision = json.loads(files[revisions])

    def with_manifest(**changes):
        return zipped(files | {"manifest.json": json.dumps(manifest | changes)})

    def with_revision(column, value):
        row = list(revision)
        row[manifest["tables"]["corpus.revision"]["columns"].index(column)] = value
        return zipped(files | {revisions: json.dumps(row)})

    for bad, code, cause in [
        (b"text", "damaged", "not an Espalier archive"),
        (data[:-40], "damaged", "cut short"),
        (with_manifest(version=2), "later_release", "format 2"),
        (with_manifest(espalier="backup"), "other_kind", "espalier restore"),
        (with_manifest(migrations=[["corpus", "9999_x"]]), "later_release", "corpus.9999_x"),
        (with_manifest(migrations=[]), "damaged", "manifest.json"),
        (with_manifest(tables={}), "damaged", "missing"),
        (zipped(files | {revisions: ""}), "damaged", "0 rows instead of 1"),
        (with_revision("number", "one"), "damaged", "line 1, number"),
        (with_revision("status", None), "damaged", "corpus.revision"),
        (with_revision("sentence_id", 10**6), "damaged", "not in the archive"),
        (with_revision("author_id", User.objects.first().pk), "damaged", "not in the archive"),
    ]:
        reply = send(api, bad)
        assert error_of(reply) == (400, code)
        assert cause in reply.json()["error"]["message"]
    assert every_row() == before


def test_the_commands(api, project, tmp_path):
    api.upload(CAT)
    call_command("archive", project.pk, file := tmp_path / "cat.zip")
    with pytest.raises(CommandError, match="Only the admin of this site"):
        call_command("unarchive", file, admin="linguist")
    with pytest.raises(CommandError, match="no project 0"):
        call_command("archive", 0, file)
    call_command("unarchive", file, admin="admin")
    assert Api(Project.objects.exclude(pk=project.pk).get(), "admin").export() == api.export()
