"""With a grammar and no model, choices narrow the readings to one."""

from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.annotator.test_grammar_parsing import GRAMMAR
from tests.browser import steps


def test_choices_narrow_the_readings_to_one(sign_in):
    page = steps.open_text(sign_in("admin"), CAT)
    project = page.url.split("sentences/")[0].replace("/projects/", "/api/projects/")
    token = next(c["value"] for c in page.context.cookies() if c["name"] == "espalier_csrf")
    body = {"parent": 0, "text": GRAMMAR}
    assert page.request.put(
        project + "rules/constraints/", data=body, headers={"X-CSRFToken": token}
    ).ok
    page.reload()
    readings = page.locator("#readings")
    expect(readings).to_have_text("Readings left: 4", timeout=steps.JOB_TIMEOUT)
    for word, relation, count in ((1, "dobj", 2), (3, "subj", 1)):
        steps.node(page, word).locator(".form").click()
        relations = page.get_by_role("group", name="Relations left").get_by_role("button")
        expect(relations).to_have_count(2)
        steps.screenshot(page, "remaining")
        relations.filter(has_text=relation).click()
        expect(readings).to_have_text(f"Readings left: {count}")
    assert steps.column(page, "relation") == ["dobj", "root", "subj"]
    steps.drag(page, 3, 1)
    expect(readings).to_contain_text("No reading is left")
