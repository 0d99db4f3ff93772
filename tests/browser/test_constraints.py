"""From a written constraint to a tree that breaks it, and on to the fixed tree."""

from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.browser import steps

NAME = "Only a <b>transitive</b> verb has an object"
RULE = f'(constraint "{NAME}"\n  (if (eq (lab x) dobj) (eq (cat (mod x)) vt)))'


def test_a_constraint_finds_a_tree_which_is_then_fixed(sign_in):
    page = steps.open_text(sign_in("admin"), CAT + CAT.replace("vt", "vi") * 2)
    steps.open_tab(page, "Grammar")
    page.get_by_role("link", name="Written rules").click()
    text = page.get_by_role("textbox", name="Constraint grammar")
    text.fill(RULE.replace("dobj", "dobjj"))
    expect(page.locator("#fault")).to_contain_text("Line 2, column 19", timeout=steps.JOB_TIMEOUT)
    expect(page.locator("#backdrop mark")).to_have_text("dobjj")
    steps.screenshot(page, "rules-error")

    text.fill(RULE)
    page.get_by_label("Words, each as").fill("กิน/vi ปลา/ncn")
    page.keyboard.press("Enter")
    expect(page.locator("#outcome")).to_contain_text("Readings:", timeout=steps.JOB_TIMEOUT)
    for _ in range(2):
        page.get_by_role("button", name="Step forward").click()
    expect(page.locator("#step-name")).to_contain_text(NAME)
    expect(page.locator("#values .removed").last).to_have_text("dobj → 1, nil")
    steps.screenshot(page, "rules-trial")
    page.locator("#readings svg").last.scroll_into_view_if_needed()
    steps.screenshot(page, "rules-readings")

    page.get_by_role("button", name="Save", exact=True).click()
    row = page.locator("#counts li", has_text=NAME)
    expect(row).to_contain_text("2 trees", timeout=steps.JOB_TIMEOUT)
    row.get_by_text(NAME).click()
    expect(row.get_by_role("link")).to_have_count(2)
    steps.screenshot(page, "rules-counts")
    row.get_by_role("link").first.click()
    expect(page.locator("#problems")).to_contain_text(NAME)
    steps.label(page, 2, "Tag", "vt")
    assert steps.column(page, "xpos") == ["ncn", "vt", "ncn"]
    expect(page.locator("#checks")).to_be_hidden()

    page.go_back()
    expect(page.locator("#tally")).to_have_text("Trees that break a constraint: 1 of 3.")
    expect(row).to_contain_text("1 tree")
    steps.open_tab(page, "Errors")
    expect(page.locator("#entries button")).to_have_text([f"1. {NAME}"])
