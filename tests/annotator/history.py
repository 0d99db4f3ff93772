"""Gives a project a row in every table, and reads every row back."""

import json

from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from annotator.accounts.models import User
from annotator.corpus.models import Revision, Sentence
from annotator.dashboard.models import Corrections
from annotator.parsing.models import CandidateList
from annotator.rules.models import Breach
from annotator.scheme.models import Relabelling
from annotator.search.models import Replacement, SavedSearch
from annotator.suspects.models import Suspect
from tests.annotator import blind
from tests.annotator.helpers import CAT, Api, work

CONSTRAINT = '(constraint "no objects" (not (eq (lab x) dobj)))'
MODEL_FILE = bytes(range(256)) * 300  # too large to be written within its row


def done(reply):
    assert reply.status_code < 300, reply.content
    work()


def make_history(api, project):
    api.upload(CAT * 12 + CAT.replace("vt", "vi"), "cats.conllu")
    api.upload("แมว/ncn กิน/vt ปลา/ncn\n", "tagged.txt")
    copies, _ = blind.assign_blind(api, project, 2, ("annotator", "linguist"))
    blind.annotate(project, "annotator", copies["annotator"][0], blind.SPLIT_CAT)
    first = api.sentence()
    here = f"sentences/{first['id']}/"
    done(Api(project, "linguist").save(first, done=True))
    done(Api(project, "annotator").post(here + "threads/", text="ทำไม?\n\u2028<b>"))
    done(api.post(here + "confirm/", revision=2, word=1))
    done(api.post(f"sentences/{api.sentence(5)['id']}/join/", parent=1))
    done(api.post("lexicon/", word="หมา", tags=["ncn"]))
    done(api.post("searches/", name="Cats", query=f"?document={first['document']}&tags=vt"))
    done(api.request("PUT", "guidelines/", {"parent": 0, "text": "# Subjects"}))
    done(api.post("relabellings/", label="tag", old="ncn", new="noun"))
    done(
        api.request("PUT", f"grammar/rules/{api.rows('grammar/rules/')[0]['id']}/", {"right": True})
    )
    done(api.request("PUT", "rules/constraints/", {"parent": 0, "text": CONSTRAINT}))
    done(api.request("PUT", "rules/phrases/", {"parent": 0, "text": "+s --> *vt."}))
    done(api.request("PUT", "rules/phrases/valencies/", {"origin": "trees"}))
    done(api.post("suspects/survey/"))
    done(api.post("related/upload/", file=SimpleUploadedFile("other.conllu", CAT.encode())))
    done(api.post("invitations/", role="reader"))
    done(api.post("/api/tokens/", name="Script"))
    assert Breach.objects.exists()
    _add_what_takes_long(project, Sentence.objects.get(pk=first["id"]))
    api.preview(CAT)


def _add_what_takes_long(project, sentence):
    admin = User.objects.get(username="admin")
    entry = apps.get_model("corpus.lexiconentry").objects.last()
    facts = {"trained_on": 1, "scored_on": 0, "scores": {}, "entries_through": entry.pk}
    model = project.parser_models.create(data=MODEL_FILE, size=len(MODEL_FILE), **facts)
    CandidateList.objects.create(sentence=sentence, model=model, packed=b"\0\xff")
    Corrections.objects.get_or_create(sentence=sentence, defaults={"day": "2026-01-02", "words": 3})
    batch = Replacement.objects.create(project=project, author=admin, spared=[{"id": sentence.pk}])
    batch.replaced.create(
        revision=Revision.objects.filter(sentence=sentence).last(),
        former_status="done",
        former_pins={"1": ["tag"]},
        former_tree=sentence.packed_tree,
        was_flagged=False,
    )
    project.relabellings.update(spared=[{"id": sentence.pk, "document": sentence.document_id}])


def mentions(project):
    """The ids that no foreign key guards, as the tables that they lead to and those ids."""
    for spared in Replacement.objects.filter(project=project).values_list("spared", flat=True):
        yield from (("corpus.sentence", each["id"]) for each in spared)
    for batch in Relabelling.objects.filter(project=project):
        yield from (("corpus.sentence", each["id"]) for each in batch.spared)
        yield from (("corpus.document", each["document"]) for each in batch.spared)
        yield from ((f"corpus.{row.table}", row.row) for row in batch.rows.order_by("pk"))
    for suspect in Suspect.objects.filter(survey__project=project).order_by("pk"):
        yield from (("corpus.sentence", example[0]) for example in suspect.examples)
    for search in SavedSearch.objects.filter(project=project):
        yield "corpus.document", int(search.query.removeprefix("?document=").split("&")[0])
    yield "corpus.lexiconentry", project.parser_models.get().entries_through


def every_row():
    """By table, in a form that is the same whichever database holds them."""
    models = {model._meta.db_table: model for model in apps.get_models(include_auto_created=True)}
    assert set(connection.introspection.table_names()) == {*models, "django_migrations"}
    rows = {
        table: sorted(
            json.dumps(row, sort_keys=True, default=_plain) for row in model._base_manager.values()
        )
        for table, model in models.items()
    }
    projects = apps.get_model("projects.project").objects.order_by("pk")
    return rows | {"the order of labels": [json.dumps(each.stored_scheme) for each in projects]}


def _plain(value):
    return value.hex() if isinstance(value, bytes | memoryview) else value.isoformat()
