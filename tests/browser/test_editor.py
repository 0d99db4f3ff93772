"""The editor in a project that has no model."""

from itertools import combinations

import pytest
from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.browser import steps
from tests.browser.steps import drag, label, node, screenshot, stored


@pytest.fixture
def open_sentence(sign_in):
    def open_sentence(text):
        page = sign_in("admin")
        steps.create_project(page, "<i>Test</i>", scheme="naist")
        expect(steps.upload(page, "<b>file.txt", text.encode())).to_contain_text("Imported 1 ")
        steps.open_tab(page, "Sentences")
        page.locator(".sentence-row").click()
        expect(node(page, 1)).to_be_visible()
        return page

    return open_sentence


def column(page, name):
    return [word[name] for word in stored(page)["tree"]["words"]]


def test_a_tree_is_drawn_from_a_dictionary_segmentation(open_sentence):
    page = open_sentence("แมวชอบปลา\n")
    screenshot(page, "editor-raw")
    page.get_by_role("button", name="Mark done").click()
    expect(page.locator("#toast")).to_contain_text("cannot be marked done yet")
    for word, head in [(2, 0), (1, 2), (3, 2), (2, 3)]:
        drag(page, word, head)
    expect(page.locator("#toast")).to_contain_text("That would make a cycle")
    for word, tag, relation in [(1, "NCN", "subj"), (2, "vt", "root"), (3, "ncn", "dobj")]:
        label(page, word, "Tag", tag)
        label(page, word, "Relation", relation)
    drag(page, 3, 0)
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#status")).to_have_text("Done")
    assert column(page, "head") == [2, 0, 2]
    assert column(page, "xpos") == ["ncn", "vt", "ncn"]
    assert column(page, "relation") == ["subj", "root", "dobj"]


def test_an_edit_survives_a_lost_connection_a_conflict_and_leaving(open_sentence, sign_in):
    page = open_sentence(CAT)
    other = sign_in("admin")
    other.goto(page.url)
    page.context.set_offline(True)
    label(page, 1, "Tag", "npn")
    expect(page.locator("#save-state")).to_contain_text("Not saved")
    page.context.set_offline(False)
    expect(page.locator("#save-state")).to_have_text("Saved as revision 2")

    label(other, 3, "Tag", "pper")
    other.get_by_role("button", name="Take theirs").click()
    expect(node(other, 1).locator(".tag")).to_have_text("npn")
    assert column(page, "xpos") == ["npn", "vt", "ncn"]
    other.get_by_role("button", name="Undo").click()
    steps.open_tab(other, "Sentences")
    expect(other.locator(".sentence-row")).to_be_visible()
    assert column(page, "xpos") == ["ncn", "vt", "pper"]

    label(page, 2, "Tag", "vi")
    page.get_by_role("button", name="Keep my version").click()
    expect(page.locator("#save-state")).to_have_text("Saved as revision 4")
    assert column(page, "xpos") == ["npn", "vi", "ncn"]


def test_labels_never_overlap_and_markup_stays_text(open_sentence):
    forms = ["<img src=x>", "ๆ", "ที่", "กรุงเทพมหานครอมรรัตนโกสินทร์", "ปู่", "1"] * 5
    heads = [0, 3, 4, 2, *(word // 3 for word in range(5, 31))]
    rows = (
        f"{word}\t{form}\t_\t_\tncn\t_\t{head}\tmodr:long\t_\t_\n"
        for word, (form, head) in enumerate(zip(forms, heads, strict=True), 1)
    )
    page = open_sentence("".join(rows) + "\n")
    screenshot(page, "editor-crowded")
    expect(node(page, 1).locator(".form")).to_have_text("<img src=x>")
    expect(page.locator("main img, b, i")).to_have_count(0)
    boxes = page.locator("#canvas .node").evaluate_all(
        "nodes => nodes.map(node => node.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) == 31
    for a, b in combinations(boxes, 2):
        apart = a["right"] <= b["left"] or b["right"] <= a["left"]
        assert apart or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]
    centres = [box["x"] + box["width"] / 2 for box in boxes[1:]]
    assert centres == sorted(centres)
