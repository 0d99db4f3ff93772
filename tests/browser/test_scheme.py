import re
from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect

from tests.annotator.helpers import SAMPLE
from tests.browser.steps import open_text, screenshot

GUIDELINES = """\
# คู่มือ
Text stays <b>text</b>.

## subj: the subject
- **แมว** in `แมวกินปลา`

| Word | Tag |
| --- | --- |
| แมว | ncn |
"""


@pytest.mark.slow
def test_a_linguist_tends_the_scheme(sign_in):
    page = open_text(sign_in("admin"), SAMPLE.read_text(encoding="utf-8"))
    home = urljoin(page.url, "../../")

    page.goto(home + "scheme/")
    page.get_by_label("Description ncn", exact=True).fill("<i>คำนาม</i>")
    page.get_by_role("button", name="Add a tag").click()
    page.keyboard.type("emoji")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("rowheader", name="emoji")).to_have_text("emoji")
    page.locator("#old").select_option("tag ncn")
    page.get_by_label("New name").fill("noun")
    page.get_by_role("button", name="Rename").click()
    expect(page.get_by_label("Description noun", exact=True)).to_have_value("<i>คำนาม</i>")
    screenshot(page, "labels")
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_label("Description ncn", exact=True)).to_have_value("<i>คำนาม</i>")

    page.goto(home + "guidelines/")
    page.get_by_role("button", name="Edit").click()
    page.get_by_label("Guidelines in Markdown").fill(GUIDELINES)
    expect(page.locator("#content")).to_contain_text("<b>text</b>")
    screenshot(page, "guidelines")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_label("Version")).to_have_value("1")

    page.goto(home + "lexicon/")
    expect(page.locator("#words table")).to_be_visible()
    screenshot(page, "lexicon")
    page.get_by_label("New word").fill("ปลาทูทอด")
    page.get_by_label("Its tags").fill("ncn")
    page.get_by_role("button", name="Add word").click()
    page.get_by_role("button", name="Remove ปลาทูทอด").click()
    expect(page.get_by_text("No words here")).to_be_visible()

    page.goto(home + "dashboard/")
    expect(page.get_by_role("img", name="Progress by status")).to_contain_text(re.compile(r"Done"))
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV: Jobs").click()
    assert '"relabel","0","0","2"' in download.value.path().read_text(encoding="utf-8")
    screenshot(page, "dashboard")
