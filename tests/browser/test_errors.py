"""From an odd rule, and from the queue, to a fixed tree."""

import pytest
from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.browser import steps
from tests.browser.steps import open_tab, open_text, post, screenshot


@pytest.mark.slow
def test_from_an_odd_rule_to_the_fixed_tree(sign_in):
    page = open_text(sign_in("admin"), CAT * 3 + CAT.replace("vt", "vi"))
    open_tab(page, "Grammar")
    page.get_by_role("navigation", name="Heads").get_by_text("vi", exact=True).click()
    expect(page.locator("#title")).to_contain_text("vi (")
    page.get_by_label("Kind of head").select_option("true")
    page.get_by_role("navigation", name="Heads").get_by_text("กิน/vi").click()
    page.locator(".rule", has_text="[กิน/vi] -> [ncn@subj],[ncn@dobj]").click()
    page.locator("#orders a", has_text="0 -> -1,1").click()
    expect(page.locator("#orders [aria-current]")).to_be_visible()
    expect(page.locator("#results .node.covered")).to_have_count(3)
    page.get_by_role("button", name="This rule is wrong").click()
    expect(page.locator("#marking")).to_contain_text("at the next training")

    page.locator("#results").get_by_role("link", name="Open").click()
    expect(page.locator("#problems")).to_contain_text("was marked wrong")
    steps.label(page, 2, "Tag", "vt")
    assert steps.column(page, "xpos") == ["ncn", "vt", "ncn"]
    expect(page.locator("#checks")).to_be_hidden()
    open_tab(page, "Errors")
    expect(page.locator("#entry")).to_contain_text("Look for errors")


def test_the_queue_is_worked_by_keys(sign_in):
    twice = CAT.replace("vt", "vi").replace("\tncn\t_\t2\tsubj", "\tadj\t_\t2\tsubj")
    page = open_text(sign_in("admin"), twice + CAT * 15)
    address = page.url.replace("/projects/", "/api/projects/")

    def press(key):
        page.keyboard.press(key)
        expect(page.locator("#entry")).to_have_attribute("aria-busy", "false")

    def tags():
        sentence = page.request.get(address).json()
        assert sentence["status"] == "done"
        return [word["xpos"] for word in sentence["tree"]["words"]]

    open_tab(page, "Errors")
    page.get_by_role("button", name="Look for errors").click()
    rows = page.locator("#entries button")
    expect(rows).to_have_count(3, timeout=steps.JOB_TIMEOUT)
    screenshot(page, "queue")
    press("j")
    expect(rows.nth(1)).to_have_attribute("aria-current", "true")
    press("k")
    press("c")
    expect(rows).to_have_count(2)
    press("u")

    rows.filter(has_text="has an object").click()
    press("f")
    assert tags() == ["adj", "vt", "ncn"]
    expect(rows).to_have_count(1)  # the sentence's other error
    press("f")
    assert tags() == ["ncn", "vt", "ncn"]
    expect(page.locator("#survey")).to_contain_text("Trees have changed")
    press("u")
    press("u")
    assert tags() == ["adj", "vi", "ncn"]

    sentence = page.request.get(address).json()
    post(page, f"{address}revisions/", data={"parent": 5, "tree": sentence["tree"]})
    press("f")
    expect(page.locator("#toast")).to_contain_text("This tree has changed")
    assert tags() == ["adj", "vi", "ncn"]
    page.keyboard.press("e")
    expect(page.locator("#status")).to_have_text("Done")


@pytest.mark.slow
def test_each_kind_of_fix_is_saved_and_undone(sign_in):
    page = open_text(sign_in("admin"), CAT.replace("แมว", "น้ำปลา"))
    page.goto(page.url.split("sentences")[0] + "errors/")
    script = """async (fix) => {
        const { get } = await import("/static/js/api.js");
        const { applyFix } = await import("/static/js/suspects/fixes.js");
        const path = `sentences/${(await get("sentences/")).results[0].id}/`;
        const before = await get(path);
        const undo = await applyFix(before, (await get("")).scheme, fix);
        const after = await get(path);
        await undo();
        return [before, after, await get(path)];
    }"""
    for change, value, column, expected in [
        ("head", 3, "head", [3, 0, 2]),
        ("relation", "modp", "relation", ["modp", "root", "dobj"]),
        ("merge", None, "form", ["น้ำปลากิน", "ปลา"]),
        ("split", 3, "form", ["น้ำ", "ปลา", "กิน", "ปลา"]),
    ]:
        before, after, undone = page.evaluate(script, {"word": 1, "change": change, "value": value})
        assert [word[column] for word in after["tree"]["words"]] == expected
        assert (undone["tree"], undone["status"], undone["pins"]) == (before["tree"], "done", {})
