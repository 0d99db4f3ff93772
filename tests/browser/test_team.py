"""Two annotators and a linguist, from invitation through blind work and adjudication to export."""

import re
from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect

from annotator.corpus.faults import as_unreviewed
from tests.browser import steps
from tests.browser.axe import serious_findings
from tests.browser.steps import drag, label, node, open_tab, press, saved, screenshot
from tests.treebank.building import text_of, tree
from treebank import read_trees

KITCHEN = "แมว/NOUN/2/nsubj กิน/VERB/0/root ปลา/NOUN/2/obj ทู/NOUN/3/compound"
KITCHEN += " ใน/ADP/6/case ครัว/NOUN/2/obl"
BIRD = "นก/NOUN/2/nsubj บิน/VERB/0/root สูง/ADV/2/advmod ขึ้น/ADV/2/advmod"
RAIN = "ฝน/NOUN/2/nsubj ตก/VERB/0/root"


def thai(text, sent_id):
    plain = tree(text)
    written = "".join(word.form for word in plain.words)
    plain = plain.with_words(word.with_space_after(False) for word in plain.words)
    return plain.with_comment("sent_id", sent_id).with_comment("text", written)


def open_work(page, name):
    open_tab(page, "Work")
    page.locator(".subtabs").get_by_role("link", name=name).click()


def join(sign_in, name):
    page = sign_in(name)
    page.get_by_role("link", name="Team").click()
    return page


def start(page):
    open_tab(page, "Work")
    page.get_by_role("button", name="Next sentence").click()
    expect(node(page, 3).locator(".form")).to_have_text("ปลา")


def finish(page, following):
    saved(page)
    page.get_by_role("button", name="Done").click()
    if following:
        expect(node(page, 1).locator(".form")).to_have_text(following)
    else:
        expect(page.locator("#toast")).not_to_be_empty()


@pytest.mark.slow
def test_a_team_goes_from_invitation_to_export(sign_in):
    admin = sign_in("admin")
    steps.create_project(admin, "Team", scheme="ud")
    drafts = [as_unreviewed(thai(text, f"s{n}")) for n, text in enumerate([KITCHEN, BIRD, RAIN], 1)]
    steps.upload(admin, "drafts.conllu", text_of(drafts).encode())
    for name, role in {"first": "annotator", "second": "annotator", "judge": "linguist"}.items():
        steps.invite(admin, name, role)

    judge = join(sign_in, "judge")
    open_work(judge, "Assignments")
    for choice in ("first", "second", "drafts.conllu"):
        judge.get_by_role("checkbox", name=choice).check()
    judge.get_by_label("Blind share").fill("100")
    judge.get_by_role("button", name="Assign", exact=True).click()
    expect(judge.locator("#toast")).to_contain_text("Blind: 3")

    # One makes "ปลาทู" a single word.
    start(first := join(sign_in, "first"))
    first_copy = first.url.replace("/projects/", "/api/projects/")
    node(first, 3).locator(".form").click()
    press(first, "m")
    expect(node(first, 3).locator(".form")).to_have_text("ปลาทู")
    finish(first, "นก")
    drag(first, 3, 4)
    finish(first, "ฝน")
    finish(first, None)

    # The other sees none of that, and has the fish in the kitchen.
    start(second := join(sign_in, "second"))
    assert second.request.get(first_copy).status == 404
    assert second.request.get(urljoin(first_copy, "../../adjudications/")).status == 403
    drag(second, 6, 3)
    label(second, 6, "Relation", "nmod")
    finish(second, "นก")
    drag(second, 4, 3)
    label(second, 3, "Tag", "ADJ")
    finish(second, "ฝน")
    finish(second, None)

    open_work(judge, "Agreement")
    pair = judge.get_by_role("row", name="first · second")
    # Of 11 and 12 words, 10 are shared, and 7 of those have the same head and relation.
    expect(pair.get_by_role("cell")).to_contain_text(["3", "87.0", "60.9", "60.9"])
    screenshot(judge, "agreement")
    assert serious_findings(judge) == []
    judge.get_by_role("row", name="ADJ ↔ ADV").get_by_role("link").click()
    question = judge.locator("#question")
    expect(question).to_have_text("1 of 3 · Tag สูง")

    open_work(judge, "Adjudication")
    expect(judge.locator("#cases .badge")).to_have_text(
        ["2 disagreements", "3 disagreements", "All agree"]
    )
    screenshot(judge, "adjudication-list")
    judge.get_by_role("button", name="Approve the 1 on which all agree").click()
    expect(judge.locator("#cases .badge")).to_have_count(2)
    judge.get_by_role("link", name="Start adjudicating").click()
    expect(judge.locator(".option")).to_have_text(["1ปลาทูfirst", "2ปลา | ทูsecond"])
    screenshot(judge, "adjudication-words")
    press(judge, "2", "u", "1")
    judge.reload()
    expect(question).to_have_text("2 of 2 · Head ครัว")
    screenshot(judge, "adjudication-head")
    assert serious_findings(judge) == []

    # A copy that is changed meanwhile makes a conflict, which costs no choice.
    copy = first.request.get(first_copy).json()
    copy["tree"]["words"][0]["lemma"] = "แมว"
    change = {"parent": copy["revision"], "tree": copy["tree"]}
    steps.post(first, first_copy + "revisions/", data=change)
    press(judge, "2", "Enter")
    expect(judge.locator("#toast")).to_contain_text("has been saved since")
    expect(question).to_have_text("1 of 3 · Lemma แมว")
    press(judge, "2", "Enter")

    # Each one's head for a different word makes a cycle, which another choice mends.
    expect(question).to_have_text("1 of 3 · Tag สูง")
    press(judge, "1", "1", "2")
    expect(judge.locator("#options [role=alert]")).to_contain_text("is in a cycle")
    expect(judge.locator("#approve")).to_be_disabled()
    expect(judge.locator("#steps .bad")).to_have_count(2)
    screenshot(judge, "adjudication-cycle")
    press(judge, "k", "k", "2", "Enter")
    expect(judge.locator("#cases")).to_contain_text("Nothing to adjudicate")

    open_tab(judge, "Export")
    expect(judge.locator("#report")).to_contain_text(re.compile(r"\b3 sentences"))
    with judge.expect_download() as download:
        judge.get_by_role("link", name="Download").click()
    kitchen = "แมว/NOUN/2/nsubj กิน/VERB/0/root ปลาทู/NOUN/2/obj ใน/ADP/5/case ครัว/NOUN/3/nmod"
    bird = "นก/NOUN/2/nsubj บิน/VERB/0/root สูง/ADV/2/advmod ขึ้น/ADV/3/advmod"
    expected = [thai(kitchen, "s1"), thai(bird, "s2"), thai(RAIN, "s3")]
    assert read_trees(download.value.path()) == expected
