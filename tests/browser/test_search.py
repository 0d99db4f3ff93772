"""From a search to a batch replace and its undo."""

import re

from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.browser.steps import act, label, node, open_tab, open_text, saved, screenshot


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def test_a_search_is_replaced_and_undone(sign_in):
    page = open_text(sign_in("admin"), CAT * 3 + CAT.replace("ncn", "npn"))
    count = page.locator("#count")
    open_tab(page, "Search")
    expect(page.get_by_text("Find the trees that have")).to_be_visible()
    page.get_by_label("With relations").fill("dobj")
    page.get_by_label("Where").select_option("On one word")
    click(page, "Search")
    expect(count).to_have_text("4 matches in 4 trees")
    screenshot(page, "search-form")

    click(page, "Edit as a request")
    request = page.locator("#request")
    expect(request).to_have_value("pattern { * -[1=dobj]-> X }")
    request.fill("pattern { V [xpos=]; e: V -> O }")
    request.press("Control+Enter")
    expect(page.locator("#fault")).to_contain_text("line 1, column 19")
    screenshot(page, "search-fault")
    page.keyboard.type("vt")  # the cursor is at the fault
    page.get_by_label("Group by").fill("e.label")
    page.get_by_label("Then by").fill("O.xpos")
    click(page, "Search")
    expect(count).to_have_text("8 matches in 4 trees")
    page.get_by_role("row", name="dobj").get_by_role("link", name="3").click()
    expect(count).to_have_text("3 matches in 3 trees")
    expect(page.locator("article .head-hint").nth(1)).to_have_text("O")
    click(page, "Save…")
    page.get_by_label("Name").fill("<b>Objects")
    click(page, "Save")

    click(page, "Replace…")
    page.get_by_label("Change this match").nth(1).uncheck()
    page.get_by_label("New head").select_option("O")
    screenshot(page, "search-replace")
    click(page, "Preview")
    expect(page.locator("dialog")).to_contain_text("is in a cycle")
    expect(page.get_by_role("button", name="Change 0 sentences")).to_be_disabled()
    click(page, "Close")
    page.get_by_label("New head").select_option("As it is")
    page.get_by_label("Word to change").select_option("O")
    page.get_by_label("New relation").fill("iobj")
    click(page, "Preview")
    expect(page.locator("dialog")).to_contain_text("ปลา: Relation dobj → iobj")
    screenshot(page, "search-preview")
    click(page, "Change 2 sentences")
    expect(count).to_have_text("1 match in 1 tree")

    page.get_by_role("row", name="iobj").get_by_role("link", name="2").click()
    expect(count).to_have_text("2 matches in 2 trees")
    click(page, "Open", "link")
    expect(node(page, 2)).to_have_class(re.compile("selected"))
    label(page, 1, "Tag", "npn")
    saved(page)
    node(page, 3).locator(".form").click()
    act(page, "Find others like this")
    page.locator("dialog.sheet [data-id='2'] .form").click()
    screenshot(page, "search-like")
    click(page.locator("dialog.sheet"), "Search", "link")
    expect(request).to_have_value(re.compile(r"W1 -\[iobj\]-> W2"))
    expect(count).to_have_text("2 matches in 2 trees")

    click(page, "<b>Objects", "link")
    expect(count).to_have_text("1 match in 1 tree")
    page.get_by_text("Replacements, and their undo").click()
    click(page, "Undo")
    expect(count).to_have_text("2 matches in 2 trees")
    expect(page.locator("#batch-list .notice li")).to_have_text(["<b>file.txt · 1: แมวกินปลา"])
    screenshot(page, "search-undone")
