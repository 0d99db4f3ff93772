"""Markup and formulas, wherever people can write, stay text in every page and download."""

import csv
from email.message import Message
from io import BytesIO, StringIO
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from annotator import urls
from annotator.dashboard.tables import TABLES
from annotator.projects.pages import LISTED
from tests.annotator.server import wait_for
from tests.browser import steps

FIELDS = "word lemma tag description comment guideline constraint file project search token"
TEXT = {field: f"=1+'><x-leak>{field}" for field in FIELDS.split()}
TEXT["word"] += '"&amp;\\input{a}'
TEXT["project"] += '";\r\nX-Leak: ../ไทย'
USERNAME = "-1+@A1"  # a name cannot hold markup
TREE = (
    f"1\t{TEXT['word']}\t{TEXT['lemma']}\t_\t{TEXT['tag']}\t_\t2\tsubj\t_\t_\n"
    "2\tกิน\t_\t_\tvt\t_\t0\troot\t_\t_\n3\tปลา\t_\t_\tncn\t_\t2\tdobj\t_\t_\n\n"
)
# What a page must show, so that its lack of markup means something.
SHOWN = {
    "": ["file"],
    "sentences/": ["word", "file"],
    "comments/": ["comment"],
    "search/?tags=vt": ["word", "search"],
    "search/?request=pattern{X[]}&by=X.lemma": ["lemma"],
    "errors/": ["constraint"],
    "grammar/": ["tag"],
    "rules/": ["constraint"],
    "scheme/": ["tag", "description"],
    "guidelines/": ["guideline"],
    "lexicon/": ["word"],
    "review/": ["word"],
}


class Client:
    """The API, as the person who is signed in to the page."""

    def __init__(self, page, url):
        self.page, self.url = page, url

    def __call__(self, path, method="GET", **options):
        token = next(
            c["value"] for c in self.page.context.cookies() if c["name"] == "espalier_csrf"
        )
        reply = self.page.request.fetch(
            self.url + path, method=method, headers={"X-CSRFToken": token}, **options
        )
        assert reply.ok, reply.text()
        return reply

    def rows(self, path):
        return self(path).json()["results"]

    def idle(self):
        return all(job["state"] == "done" for job in self.rows("jobs/"))


def write_everywhere(api, sign_in):
    """The ids of a sentence, and of an upload that waits in its preview."""
    file = {"name": TEXT["file"], "mimeType": "text/plain", "buffer": (TREE * 2).encode()}
    api("uploads/", "POST", multipart={"file": file})
    wait_for(api.idle)
    scheme = api("scheme/").json()
    for tag in scheme["tags"]:
        tag["description"] = TEXT["description"]
    api("scheme/", "PUT", data=scheme)
    sentence = api(f"sentences/{api.rows('sentences/')[0]['id']}/").json()
    path = f"sentences/{sentence['id']}/"
    person = {"username": USERNAME, "role": "annotator", "password": steps.PASSWORD}
    api("members/", "POST", data=person)
    other = Client(sign_in(USERNAME), api.url)
    other(path + "revisions/", "POST", data={"parent": 1, "tree": sentence["tree"], "done": True})
    other(path + "threads/", "POST", data={"text": TEXT["comment"]})
    api("guidelines/", "PUT", data={"parent": 0, "text": TEXT["guideline"]})
    rule = f'(constraint "{TEXT["constraint"]}" (not (eq (lab x) dobj)))'
    api("rules/constraints/", "PUT", data={"parent": 0, "text": rule})
    api("searches/", "POST", data={"name": TEXT["search"], "query": "?tags=vt"})
    upload = api("uploads/", "POST", multipart={"file": file, "preview": "true"}).json()
    wait_for(api.idle, steps.JOB_TIMEOUT / 1000)
    return sentence["id"], upload["id"]


def check_page(page, *fields):
    all_text = """[...document.querySelectorAll("body, input, textarea")]
        .map((each) => each.value ?? each.textContent).join()"""
    texts = [TEXT[field].partition("\r")[0] for field in fields]
    wait_for(lambda: all(text in page.evaluate(all_text) for text in texts), 30)
    assert page.locator("x-leak").count() == 0, page.url


def picture(page, action):
    with page.expect_download() as download:
        steps.act(page, action)
    return download.value.path().read_text(encoding="utf-8")


def check_downloads(api):
    cells = set()
    for path in ["search/table/?request=pattern{X[]}", *(f"dashboard/{t}/csv/" for t in TABLES)]:
        table = csv.reader(StringIO(api(path).body().decode("utf-8-sig")))
        cells.update(cell for row in table for cell in row)
    assert cells >= {f"'{text}" for text in (TEXT["word"], TEXT["file"], USERNAME)}
    assert [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))] == []

    replies = [api(path) for path in ("export/", "export/?split=100,0,0", "archive/")]
    for reply, extension in zip(replies, ("conllu", "zip", "espalier.zip"), strict=True):
        header = Message()
        header["Content-Disposition"] = reply.headers["content-disposition"]
        assert header.get_content_disposition() == "attachment"
        assert header.get_filename() == f"=1+'__x-leak_project_;__X-Leak_ .._ไทย.{extension}"
        assert "x-leak" not in reply.headers
    parts, archive = (ZipFile(BytesIO(reply.body())) for reply in replies[1:])
    assert not any("leak" in name for name in parts.namelist() + archive.namelist())
    assert parts.read("train.conllu").decode() == replies[0].text()
    assert TREE in replies[0].text()


@pytest.mark.slow
def test_what_people_write_stays_text(sign_in, server):
    page = sign_in("admin")
    made = steps.post(page, "/api/projects/", data={"name": TEXT["project"], "language": "th"})
    steps.post(page, "/api/tokens/", data={"name": TEXT["token"]})
    project = f"{server.url}/projects/{made['id']}/"
    api = Client(page, f"{server.url}/api/projects/{made['id']}/")
    sentence, upload = write_everywhere(api, sign_in)

    listed = {f"{name}/": [] for name in LISTED if name != "overview"}
    assert {each.name for each in urls.project_pages} == {*LISTED, "editor", "upload"}
    for path, fields in (listed | SHOWN | {f"uploads/{upload}/": ["file", "word"]}).items():
        page.goto(project + path, wait_until="load" if fields else "networkidle")
        check_page(page, "project", *fields)
    key = api("invitations/", "POST", data={"role": "reader"}).json()["key"]
    for path, field in [("", "project"), (f"join/{key}/", "project"), ("tokens/", "token")]:
        page.goto(f"{server.url}/{path}")
        check_page(page, field)
    page.goto(f"{server.url}/people/")
    expect(page.get_by_text(USERNAME)).to_be_visible()

    page.goto(f"{project}sentences/{sentence}/")
    steps.node(page, 1).locator(".form").click()
    check_page(page, "word", "lemma", "tag", "constraint")
    steps.screenshot(page, "markup-editor")
    drawing = ElementTree.fromstring(picture(page, "SVG"))
    assert {TEXT["word"], TEXT["tag"]} <= {each.text for each in drawing.iter()}
    assert not any("leak" in each.tag for each in drawing.iter())
    latex = picture(page, "LaTeX")
    assert "\\symbol{92}input" in latex
    assert "\\input" not in latex
    for tab, field in [("comments", "comment"), ("guidelines", "guideline"), ("history", "word")]:
        page.locator(f"#{tab}-tab").click()
        check_page(page, field)
    check_downloads(api)


@pytest.mark.slow
def test_the_editor_waits_quietly_for_a_busy_parser(with_parser):
    page, refused = with_parser("แมวกินปลา\n"), []

    def refuse_once(route):
        if refused:
            return route.continue_()
        refused.append(route.request.url)
        fault = {"code": "busy", "message": "Busy.", "details": {"seconds": 1}}
        return route.fulfill(status=429, headers={"Retry-After": "1"}, json={"error": fault})

    page.route("**/reparse/", refuse_once)
    with page.expect_response(lambda reply: reply.url.endswith("/reparse/") and reply.ok):
        steps.label(page, 1, "Tag", "npn")
    assert refused
    assert page.get_by_text("Busy.").count() == 0
    assert steps.column(page, "xpos")[0] == "npn"
