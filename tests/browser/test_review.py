"""History and comments in the editor, and the switches of theme and language."""

import pytest
from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.browser.steps import create_project, node, open_tab, screenshot, stored, upload


def open_cat(page, name):
    create_project(page, name, "naist")
    upload(page, "cat.conllu", CAT.encode())
    open_tab(page, "Sentences")
    page.locator(".sentence-row").click()
    node(page, 3).locator(".form").click()


@pytest.mark.slow
def test_a_comment_is_written_listed_and_resolved_and_a_revision_restored(sign_in):
    page = sign_in("admin")
    open_cat(page, "Reviewed")
    page.keyboard.press("c")
    page.keyboard.type("<b>Object?</b>\n")
    expect(page.locator(".comment")).to_have_text("<b>Object?</b>")
    expect(page.locator("#canvas .is-commented")).to_have_attribute("data-id", "3")
    page.get_by_label("Reply").fill("Half a thought")
    screenshot(page, "comments-panel")

    node(page, 1).locator(".form").click()
    page.keyboard.press("t")
    page.keyboard.type("npn\n")
    expect(page.locator("#save-state")).to_contain_text("revision 2")
    page.locator("#history-tab").click()
    expect(page.locator(".revision").first).to_contain_text("แมว XPOS: ncn → npn")
    screenshot(page, "history-panel")
    page.locator(".revision").first.click()
    expect(page.locator(".comparison .is-differs")).to_have_count(2)
    screenshot(page, "history-comparison")
    page.keyboard.press("Escape")
    page.locator(".revision").last.click()
    page.get_by_role("button", name="Restore this revision").click()
    expect(page.locator(".revision")).to_have_count(3)
    assert stored(page)["tree"]["words"][0]["xpos"] == "ncn"

    open_tab(page, "Sentences")
    page.get_by_role("link", name="Comments").click()
    expect(page.get_by_label("Reply")).to_have_value("Half a thought")
    page.get_by_role("button", name="Send").click()
    expect(page.locator(".comment")).to_have_count(2)
    screenshot(page, "comments-page")
    page.get_by_role("button", name="Resolve").click()
    expect(page.locator("#count")).to_have_text("0 threads")
    page.get_by_label("Show").select_option("resolved")
    expect(page.get_by_text("Resolved by admin")).to_be_visible()


@pytest.mark.slow
def test_the_theme_and_the_language_are_switched_and_remembered(sign_in):
    page = sign_in("admin")
    create_project(page, "Switched", "naist")
    upload(page, "cats.conllu", (CAT.replace("ncn", "root", 1) + CAT).encode())
    page.get_by_role("button", name="admin").click()
    page.get_by_label("Theme").select_option("dark")
    page.get_by_label("Language").select_option("th")
    expect(page.get_by_text("นำเข้า cats.conllu")).to_be_visible()
    expect(page.get_by_text("นำเข้าแล้ว 2 ประโยค ติดธงรอแก้ไข 1 ประโยค")).to_be_visible()
    expect(page.get_by_text("ประโยคที่ 1: คำที่ 1 “แมว” มีชนิดคำ")).to_be_visible()
    expect(page.locator("#facts")).to_contain_text("2 ประโยค")
    expect(page.locator("body")).to_have_css("background-color", "rgb(20, 24, 22)")
    page.get_by_role("link", name="กำกับประโยคถัดไป").click()
    # The validator's message is translated, and the user's label within it is not.
    expect(page.locator("#problems")).to_contain_text("คำที่ 1 “แมว” มีชนิดคำ “root”")
    node(page, 2).locator(".form").click()
    expect(page.locator("#tag-about")).to_contain_text("สกรรมกริยา")
    page.get_by_role("button", name="admin").click()
    screenshot(page, "thai-editor")
