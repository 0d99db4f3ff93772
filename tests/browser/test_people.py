"""Invitations, tokens, reset links, the trash and freezing, from the pages."""

from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.browser import steps
from tests.browser.steps import screenshot


def click(place, name):
    place.get_by_role("button", name=name, exact=True).click()


@pytest.mark.slow
def test_an_admin_looks_after_people_and_files(sign_in, browser):
    page = steps.open_text(sign_in("admin"), CAT)
    page.on("dialog", lambda question: question.accept())
    project = page.url.split("sentences/")[0]
    steps.invite(page, "มะลิ", "annotator")
    page.reload()
    click(page.locator("#members li", has_text="มะลิ"), "Reset link")
    link = steps.shown_once(page)
    screenshot(page, "members")

    with browser.new_context() as context:
        guest = context.new_page()
        guest.goto(link)
        for field in guest.get_by_label("New password").all():
            field.fill("quince-on-a-wall")
        click(guest, "Change password")
        click(guest, "มะลิ ▾")
        guest.get_by_role("link", name="API tokens").click()
        expect(guest.get_by_text("You have no tokens.")).to_be_visible()
        guest.get_by_label("What it is for").fill("Nightly export")
        click(guest, "Make a token")
        bearer = {"Authorization": f"Bearer {steps.shown_once(guest)}"}
        screenshot(guest, "tokens")
    with browser.new_context(extra_http_headers=bearer) as script:
        assert script.request.get(urljoin(project, "/api/projects/")).json()["count"] == 1
        page.goto(urljoin(project, "/people/"))
        click(page.locator("#people li", has_text="มะลิ"), "Deactivate")
        expect(page.get_by_text("Deactivated")).to_be_visible()
        screenshot(page, "people")
        assert script.request.get(urljoin(project, "/api/projects/")).status == 401

    page.goto(project)
    click(page, "Delete “<b>file.txt”")
    expect(page.get_by_text("No files yet.")).to_be_visible()
    page.goto(project + "settings/")
    click(page, "Restore")
    expect(page.get_by_text("The trash is empty.")).to_be_visible()
    page.get_by_label("Name").fill("Orchard")
    click(page, "Save")
    expect(page.locator(".project-name")).to_have_text("Orchard")
    click(page, "Freeze the project")
    expect(page.locator("#frozen")).to_be_visible()
    expect(page.get_by_text("The trash is empty.")).to_be_visible()
    screenshot(page, "settings")
    click(page, "Unfreeze the project")
    expect(page.locator("#frozen")).to_be_hidden()
    expect(page.get_by_text("The trash is empty.")).to_be_visible()
    click(page, "Delete the project")
    expect(page.locator("#trash")).to_contain_text("Orchard")
    screenshot(page, "trash")
    click(page, "Restore")
    expect(page.locator("#documents")).to_contain_text("<b>file.txt")
    screenshot(page, "overview")
