"""From an edited phrase rule to a sentence's tree."""

from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.browser import steps

RULES = """s --> np@subj, *vp.
@subj << vp.
+vp --> *vt.
+np --> *ncn.
+pp --> *prep, np@pcomp."""


def test_an_edited_rule_parses_a_sentence_and_gives_it_its_tree(sign_in):
    page = steps.open_text(sign_in("admin"), CAT.replace("dobj", "iobj") + CAT)
    steps.open_tab(page, "Grammar")
    page.get_by_role("link", name="Written rules").click()
    page.get_by_role("link", name="Phrase structure").click()
    text = page.get_by_role("textbox", name="Phrase-structure grammar")
    text.fill(RULES)
    expect(page.locator("#doubts")).to_contain_text("pp is unreachable", timeout=steps.JOB_TIMEOUT)
    page.get_by_label("Or a sentence of the project").select_option(index=1)
    page.locator("#run").click()
    expect(page.locator("#outcome")).to_contain_text("partial trees: 2")
    page.locator("#parsed").scroll_into_view_if_needed()
    steps.screenshot(page, "phrases-partial")

    text.fill(RULES.replace("*vt.", "*vt, np@dobj.\n+vp --> *vt, np@modp."))
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#shares")).to_contain_text("50.0% (1 / 2)", timeout=steps.JOB_TIMEOUT)
    page.get_by_text("Expanded rules").click()
    expect(page.locator("#dcg")).to_contain_text("pp --> prep, np")
    steps.screenshot(page, "phrases-coverage")
    page.locator("#misses").get_by_role("button", name="Try").click()
    expect(page.locator("#outcome")).to_have_text("Trees: 2.")
    page.locator("#valued").scroll_into_view_if_needed()
    steps.screenshot(page, "phrases-trees")

    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Take as its tree").first.click()
    expect(steps.node(page, 3)).to_be_visible()
    assert steps.column(page, "relation") == ["subj", "root", "dobj"]
    offer = page.locator("#ranks button", has_text="modp")
    expect(offer).to_contain_text("by rules")
    steps.screenshot(page, "phrases-editor")
    offer.click()
    assert steps.column(page, "relation") == ["subj", "root", "modp"]
