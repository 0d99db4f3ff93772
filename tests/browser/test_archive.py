import re

import pytest
from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.browser.steps import add_file, post, screenshot


@pytest.mark.slow
def test_a_project_is_downloaded_and_opened_again(sign_in, server):
    page = sign_in("admin")
    project = post(page, "/api/projects/", data={"name": "แมว", "language": "th"})["id"]
    add_file(page, project, CAT)
    page.goto(f"{server.url}/projects/{project}/settings/", wait_until="networkidle")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the archive").click()
    assert download.value.suggested_filename == "แมว.espalier.zip"
    screenshot(page, "archive-settings")

    page.goto(server.url, wait_until="networkidle")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose an archive").click()
    chooser.value.set_files({"name": "a.zip", "mimeType": "application/zip", "buffer": b"text"})
    expect(page.get_by_text("it is not an Espalier archive")).to_be_visible()
    screenshot(page, "archive-refused")
    page.locator("#archive").set_input_files(download.value.path())
    expect(page).to_have_url(re.compile(rf"/projects/{project + 1}/$"))
    page.goto(page.url + "sentences/")
    expect(page.get_by_text("กิน").first).to_be_visible()
