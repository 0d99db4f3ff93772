"""From raw Thai to its gold tree, with the sample's parser at one's side and without."""

from itertools import accumulate
from string import ascii_lowercase

import pytest
import regex
from playwright.sync_api import expect

from tests.annotator.helpers import CAT
from tests.annotator.server import wait_for
from tests.browser import steps
from tests.browser.steps import column, node, press, saved, screenshot, stored

GOLD = [  # model-labelled
    ("ป้า", "ncn", 3, "subj"),
    ("สมศรี", "npn", 1, "appa"),
    ("ตาก", "vt", 0, "root"),
    ("ปลาสลิด", "ncn", 3, "dobj"),
    ("ริม", "prep", 3, "modl"),
    ("คลอง", "ncn", 5, "pcomp"),
]
TEXT = "".join(form for form, *_ in GOLD) + "\nพ่อซื้อปลาที่ตลาด\n"


class Keyboard:
    def __init__(self, page):
        self.page = page

    def select(self, word):
        press(self.page, "Home", *["ArrowRight"] * (word - 1))

    def split(self, at):
        press(self.page, "s", *["ArrowRight"] * (at - 1))
        screenshot(self.page, "editor-split")
        press(self.page, "Enter")

    def merge(self):
        press(self.page, "m")

    def label(self, field, value):
        press(self.page, field[0].lower(), *value, "Enter")

    def attach(self, word, head):
        press(self.page, "h")
        screenshot(self.page, "editor-heads")
        press(self.page, ("0" + ascii_lowercase)[head])

    def finish(self):
        press(self.page, "d")


class Mouse(Keyboard):
    def select(self, word):
        node(self.page, word).locator(".form").click()

    def split(self, at):
        self.page.get_by_role("button", name="Split", exact=True).click()
        self.page.locator(".caret").nth(at - 1).click()

    def merge(self):
        self.page.get_by_role("button", name="Merge", exact=True).click()

    def label(self, field, value):
        self.page.get_by_role("combobox", name=field, exact=True).click()
        screenshot(self.page, "editor-labels")
        self.page.locator(".options:visible strong").get_by_text(value, exact=True).click()

    def attach(self, word, head):
        steps.drag(self.page, word, head)

    def finish(self):
        self.page.get_by_role("button", name="Done", exact=True).click()


def correct_one(hands, words):
    """Mends the first fault, words before heads before labels. False if there is none."""
    ends = list(accumulate(len(form) for form, *_ in GOLD))
    for word, (row, (form, *_)) in enumerate(zip(words, GOLD, strict=False), 1):
        if row["form"] != form:
            hands.select(word)
            if sum(len(each["form"]) for each in words[:word]) < ends[word - 1]:
                hands.merge()
            else:
                hands.split(len(regex.findall(r"\X", form)))
            return True
    from_the_root = [3, 1, 4, 5, 2, 6]  # so that no step makes a cycle
    for word in from_the_root:
        row, (_, tag, head, relation) = words[word - 1], GOLD[word - 1]
        if (row["xpos"], row["head"], row["relation"]) != (tag, head, relation):
            hands.select(word)
            if row["head"] != head:
                hands.attach(word, head)
            elif row["xpos"] != tag:
                hands.label("Tag", tag)
            else:
                hands.label("Relation", relation)
            return True
    return False


@pytest.mark.parametrize("hands", [Keyboard, Mouse])
@pytest.mark.parametrize("parser", ["parser", pytest.param("no parser", marks=pytest.mark.slow)])
def test_raw_thai_is_corrected_to_its_gold_tree(hands, parser, request, sign_in):
    if parser == "parser":
        page = request.getfixturevalue("with_parser")(TEXT)
    else:
        page = steps.open_text(sign_in("admin"), TEXT)
    hands, corrections = hands(page), 0
    while correct_one(hands, saved(page)["tree"]["words"]):
        corrections += 1
        assert corrections < 30
    assert corrections > 0
    page.evaluate("window.sameLoad = true")
    hands.finish()
    expect(page.locator("#string")).to_have_text("พ่อซื้อปลาที่ตลาด")
    assert page.evaluate("window.sameLoad")
    page.go_back()
    expect(page.locator("#status")).to_have_text("Done")
    tree = stored(page)["tree"]
    assert [(w["form"], w["xpos"], w["head"], w["relation"]) for w in tree["words"]] == GOLD
    assert "# text = " + TEXT.split()[0] in tree["comments"]


def test_the_rest_is_parsed_around_a_pin_and_one_undo_reverts_both(with_parser):
    page = with_parser("พ่อซื้อปลาที่ตลาด\n")
    before = stored(page)["tree"]
    press(page, "End", "h", "0")
    after = saved(page)
    assert after["pins"] == {"5": ["head"]}
    assert "_" not in [word["relation"] for word in after["tree"]["words"]]
    expect(page.locator("#canvas .is-moved").first).to_be_visible()
    screenshot(page, "editor-moved")
    press(page, "Control+z")
    assert (saved(page)["tree"], stored(page)["pins"]) == (before, {})
    press(page, "Control+y")
    assert saved(page)["tree"] == after["tree"]
    press(page, "p")  # released, the parser goes back to what it thought
    assert (saved(page)["tree"], stored(page)["pins"]) == (before, {})

    press(page, "Shift+A", "h", "0")
    assert column(page, "relation")[1] == "_"


def test_a_late_reply_never_overrides_a_newer_edit(with_parser):
    page = with_parser("พ่อซื้อปลาที่ตลาด\n")
    held = []
    page.route("**/reparse/", lambda route: held.append(route))
    press(page, "End", "h", "0")
    wait_for(lambda: page.title() and held)
    press(page, "Control+z", "Home", "t", *"npn", "Enter")
    held[0].fulfill(response=held[0].fetch())
    wait_for(lambda: page.title() and len(held) == 2)
    expect(node(page, 1).locator(".tag")).to_have_text("npn")
    held[1].continue_()
    assert column(page, "head")[1] == 0
    assert stored(page)["pins"] == {"1": ["tag"]}


def test_an_imported_tree_is_parsed_only_when_asked(with_parser):
    page = with_parser(CAT.replace("dobj", "modp"))
    steps.label(page, 1, "Tag", "npn")
    page.wait_for_load_state("networkidle")
    assert column(page, "relation") == ["subj", "root", "modp"]
    page.get_by_role("button", name="Re-parse now").click()
    expect(node(page, 3).locator(".relation")).to_have_text("dobj")
    assert column(page, "xpos") == ["npn", "vt", "ncn"]


def test_doubtful_words_and_the_lattice(with_parser):
    page = with_parser(TEXT)
    expect(page.locator("#canvas .is-doubtful").first).to_be_visible()
    press(page, "n")
    expect(page.locator("#canvas .selected.is-doubtful")).to_be_visible()
    press(page, "w")
    other = page.locator(".lattice-span:not(.current) button").first
    form, tag, _ = other.get_attribute("aria-label").split()
    screenshot(page, "editor-lattice")
    other.click()
    sentence = saved(page)
    ((word, pins),) = sentence["pins"].items()
    picked = sentence["tree"]["words"][int(word) - 1]
    assert (picked["form"], picked["xpos"], pins) == (form, tag, ["word", "tag"])
    assert "".join(column(page, "form")) == TEXT.split()[0]
