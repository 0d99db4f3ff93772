"""The editor in a project that has no model."""

from itertools import combinations

import pytest
from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.browser.axe import serious_findings
from tests.browser.steps import (
    act,
    column,
    drag,
    label,
    node,
    open_text,
    press,
    saved,
    screenshot,
    stored,
)

ENGLISH = """\
# text = I don't know, Sue tea
1\tI\tI\tPRON\t_\t_\t4\tnsubj\t4:nsubj\t_
2-3\tdon't\t_\t_\t_\t_\t_\t_\t_\t_
2\tdo\tdo\tAUX\t_\t_\t4\taux\t4:aux\t_
3\tn't\tnot\tPART\t_\t_\t4\tadvmod\t4:advmod\t_
4\tknow\tknow\tVERB\t_\t_\t0\troot\t0:root\tSpaceAfter=No
5\t,\t,\tPUNCT\t_\t_\t6\tpunct\t6.1:punct\t_
6\tSue\tSue\tPROPN\t_\t_\t4\tconj\t6.1:nsubj\t_
6.1\tknows\tknow\tVERB\t_\t_\t_\t_\t4:conj\tCopyOf=4
7\ttea\ttea\tNOUN\t_\t_\t6\torphan\t6.1:obj\t_

"""


def test_cycles_and_unfinished_trees_are_refused_and_violations_show_at_once(sign_in):
    page = open_text(sign_in("admin"), "แมวชอบปลา\n")
    screenshot(page, "editor-raw")
    press(page, "d")
    expect(page.locator("#toast")).to_contain_text("cannot be marked done yet")
    for word, head in [(2, 0), (1, 2), (3, 2), (2, 3)]:
        drag(page, word, head)
    expect(page.locator("#toast")).to_contain_text("That would make a cycle")
    label(page, 1, "Tag", "nonsense")
    expect(page.locator("#canvas")).to_contain_text("nonsense”")
    screenshot(page, "editor-violation")
    for word, tag, relation in [(1, "NCN", "subj"), (2, "vt", "root"), (3, "ncn", "dobj")]:
        label(page, word, "Tag", tag)
        label(page, word, "Relation", relation)
    drag(page, 3, 0)
    press(page, "Control+z", "Control+Enter")
    expect(page.locator("#status")).to_have_text("Done")
    assert column(page, "head") == [2, 0, 2]
    assert column(page, "xpos") == ["ncn", "vt", "ncn"]
    assert column(page, "relation") == ["subj", "root", "dobj"]


def test_keys_and_labels_work_under_a_thai_layout(sign_in):
    page = open_text(sign_in("admin"), CAT)
    keyboard = page.context.new_cdp_session(page)
    press(page, "ArrowRight")
    for letter, thai in zip("TNPN", "ะืยื", strict=True):
        event = {"type": "keyDown", "code": f"Key{letter}", "key": thai, "text": thai}
        keyboard.send("Input.dispatchKeyEvent", event)
    press(page, "Enter")
    assert column(page, "xpos") == ["npn", "vt", "ncn"]


@pytest.mark.slow
def test_tokens_empty_nodes_and_enhanced_arcs_are_edited_and_survive(sign_in):
    page = open_text(sign_in("admin"), ENGLISH, "ud", "en")
    original = stored(page)["tree"]
    press(page, "Home", "Shift+I", *"So", "Enter", "l", *"so", "Enter")
    press(page, "End", "e", *"coffee", "Enter", "f", *"Number=Sing|Case=Acc", "Enter")
    press(page, "Shift+H", "Control+a", *"9:obj", "Enter")
    expect(page.locator("#toast")).to_have_text("There is no word 9.")
    press(page, "Control+a", *"7.1:obj 5:dep", "Enter")
    page.locator("#extras").get_by_role("button", name="7.1").click()
    screenshot(page, "editor-empty-node")
    press(page, *"likes", "Enter")
    page.locator('#canvas [data-token="0"]').click()
    press(page, *"dont", "Enter")
    screenshot(page, "editor-english")
    tree = saved(page)["tree"]
    assert tree["comments"] == ["# text = So I dont know, Sue coffee"]
    assert [(t["first"], t["last"]) for t in tree["multiword_tokens"]] == [(3, 4)]
    (empty,) = tree["empty_nodes"]
    assert [empty[c] for c in ("after", "form", "deps", "misc")] == [
        7,
        "likes",
        "5:conj",
        "CopyOf=5",
    ]
    cells = [tree["words"][-1][cell] for cell in ("feats", "deps")]
    assert cells == ["Case=Acc|Number=Sing", "5:dep|7.1:obj"]
    assert tree["words"][0]["lemma"] == "so"
    press(page, *["Control+z"] * 7)
    assert saved(page)["tree"] == original


@pytest.mark.slow
def test_sentences_are_split_and_joined_and_both_are_undone(sign_in):
    page = open_text(sign_in("admin"), CAT * 2)
    original, words = stored(page)["tree"], page.locator("#canvas .node .form")
    label(page, 1, "Tag", "npn")
    act(page, "Join with the next sentence")
    expect(page.locator("#string span")).to_have_count(6)
    words.nth(1).click()
    press(page, "Home", "ArrowRight", "Shift+S")
    for count, key in [(2, "z"), (6, "z"), (3, "y"), (6, "z"), (3, "z")]:
        expect(page.locator("#string span")).to_have_count(count)
        press(page, f"Control+{key}")
    assert saved(page)["tree"] == original
    press(page, "PageDown")
    expect(page.locator("#place")).to_contain_text("· 2")
    assert saved(page)["tree"] == original


def test_the_page_has_no_serious_accessibility_finding(sign_in):
    page = open_text(sign_in("admin"), ENGLISH, "ud", "en")
    for theme, keys in [("light", ["Home", "t"]), ("dark", ["Escape", "h"]), ("dark", ["?"])]:
        page.emulate_media(color_scheme=theme)
        press(page, *keys)
        screenshot(page, f"editor-{theme}-{len(keys)}")
        assert serious_findings(page) == []


def test_labels_never_overlap_and_markup_stays_text(sign_in):
    forms = ["<img src=x>", "ๆ", "ที่", "กรุงเทพมหานครอมรรัตนโกสินทร์", "ปู่", "1"] * 5
    heads = [0, 3, 4, 2, *(word // 3 for word in range(5, 31))]
    rows = (
        f"{word}\t{form}\t_\t_\tncn\t_\t{head}\tmodr:long\t_\t_\n"
        for word, (form, head) in enumerate(zip(forms, heads, strict=True), 1)
    )
    page = open_text(sign_in("admin"), "".join(rows) + "\n")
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
