"""No work is lost: not to the network, an expired login, another tab or another person."""

import pytest
from playwright.sync_api import expect

from annotator import disk
from annotator.rest import error_body
from tests.annotator.helpers import CAT
from tests.browser import steps
from tests.browser.steps import column, label, node, open_text, press, screenshot, stored


def tags_by_revision(page):
    url = page.url.replace("/projects/", "/api/projects/") + "revisions/"
    revisions = reversed(page.request.get(url).json()["results"])
    return [" ".join(word["xpos"] for word in each["tree"]["words"]) for each in revisions]


def test_an_edit_survives_a_lost_connection_and_a_reload(sign_in):
    page = open_text(sign_in("admin"), CAT)
    page.context.set_offline(True)
    label(page, 1, "Tag", "npn")
    expect(page.locator("#save-state")).to_have_text("Not saved")
    expect(page.locator("#trouble")).to_contain_text("kept in this browser")
    screenshot(page, "editor-offline")
    page.route("**/revisions/", lambda route: route.abort())
    page.context.set_offline(False)
    page.reload()
    expect(node(page, 1).locator(".tag")).to_have_text("npn")
    expect(page.locator("#save-state")).to_have_text("Not saved")
    assert stored(page)["revision"] == 1
    page.unroute("**/revisions/")
    assert column(page, "xpos") == ["npn", "vt", "ncn"]
    assert not [key for key in page.evaluate("Object.keys(localStorage)") if "draft" in key]


@pytest.mark.slow
def test_a_save_whose_answer_was_lost_is_no_conflict(sign_in):
    page = open_text(sign_in("admin"), CAT)
    page.route("**/revisions/", lambda route: route.fetch() and route.abort(), times=1)
    label(page, 1, "Tag", "npn")
    expect(page.locator("#save-state")).to_have_text("Not saved")
    label(page, 3, "Tag", "pper")
    expect(page.locator("#save-state")).to_have_text("Saved as revision 3")
    assert tags_by_revision(page) == ["ncn vt ncn", "npn vt ncn", "npn vt pper"]


@pytest.mark.slow
def test_an_edit_survives_an_expired_login(sign_in):
    page = open_text(sign_in("admin"), CAT)
    page.context.clear_cookies(name="espalier_session")
    label(page, 1, "Tag", "npn")
    page.get_by_role("link", name="Sign in again").click()
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill(steps.PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    expect(page.locator("#save-state")).to_have_text("Saved as revision 2")
    assert column(page, "xpos") == ["npn", "vt", "ncn"]


def test_a_conflict_draws_both_versions_and_keeps_both(sign_in):
    page = open_text(sign_in("admin"), CAT)
    other = page.context.new_page()
    other.goto(page.url)
    expect(node(other, 1)).to_be_visible()
    label(page, 1, "Tag", "npn")
    steps.saved(page)

    label(other, 3, "Tag", "pper")
    for side, tags in [("mine", ["ncn", "pper"]), ("theirs", ["npn", "ncn"])]:
        expect(other.locator(f"#{side}-tree .is-differs .tag")).to_have_text(tags)
    screenshot(other, "editor-conflict")
    other.reload()
    other.get_by_role("button", name="Take theirs").click()
    expect(other.locator("#save-state")).to_have_text("Saved as revision 4")
    assert tags_by_revision(page) == ["ncn vt ncn", "npn vt ncn", "ncn vt pper", "npn vt ncn"]
    press(other, "Control+z")
    steps.open_tab(other, "Sentences")  # before the pause is over
    expect(other.locator(".sentence-row")).to_be_visible()

    label(page, 2, "Tag", "vi")
    page.get_by_role("button", name="Keep my version").click()
    expect(page.locator("#save-state")).to_have_text("Saved as revision 6")
    assert tags_by_revision(page)[4:] == ["ncn vt pper", "npn vi ncn"]


def test_a_sentence_finished_offline_is_saved_from_the_next_one(sign_in):
    unreviewed = "# annotation = parser output, not reviewed\n" + CAT
    page = open_text(sign_in("admin"), unreviewed * 2)
    page.wait_for_load_state("networkidle")
    page.context.set_offline(True)
    press(page, "d")
    expect(page.locator("#place")).to_contain_text("· 2")
    expect(page.locator("#save-state")).to_have_text("Not saved")
    page.context.set_offline(False)
    press(page, "PageUp")
    expect(page.locator("#status")).to_have_text("Done")
    assert stored(page)["status"] == "done"


@pytest.mark.slow
def test_an_edit_waits_for_room_on_a_full_disk(sign_in):
    page = open_text(sign_in("admin"), CAT)
    refusal = {"status": 507, "json": error_body("disk_full", disk.FULL)}
    page.route("**/revisions/", lambda route: route.fulfill(**refusal))
    label(page, 1, "Tag", "npn")
    expect(page.locator("#trouble")).to_contain_text("disk is full")
    screenshot(page, "editor-disk-full")
    page.unroute("**/revisions/")
    expect(page.locator("#save-state")).to_have_text("Saved as revision 2")
    assert tags_by_revision(page) == ["ncn vt ncn", "npn vt ncn"]
