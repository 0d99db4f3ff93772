"""The views of a sentence, measured in a real browser."""

import random
import re
import struct
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser.stage import open_stage, show
from tests.treebank.building import INPUTS
from treebank import EmptyNode, MultiwordToken, Tree, Word, read_trees
from treebank.formats.json_form import tree_to_json

DRAWN = ["tree", "arcs"]
MODES = [*DRAWN, "table"]
FORMS = ["ที่", "น้ำ", "ผู้ใหญ่", "ปี่", "กตัญญู", "ๆ", ".", "สถาปัตยกรรมศาสตร์", "i", "W" * 30]
RELATIONS = ["nsubj", "obj", "det", "compound:smixut", "obl:in_front_of_something", "_"]
ODD = read_trees(INPUTS / "odd-forms.conllu")[0]
FAULTS = """() => {
  const sheet = document.querySelector("#view svg").getBoundingClientRect();
  const boxes = (selector) => [...document.querySelectorAll(selector)].map((part) =>
    [part.textContent, part.getBoundingClientRect()]);
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.5;
  const overlaps = (all) => all.flatMap(([text, a], at) =>
    all.slice(0, at).filter(([, b]) => meet(a, b)).map(([other]) => `${text} on ${other}`));
  const outside = boxes("#view text").filter(([, a]) => a.left < sheet.left
    || a.right > sheet.right || a.top < sheet.top || a.bottom > sheet.bottom);
  return [...overlaps(boxes("#view text")), ...overlaps(boxes("#view .box")),
    ...outside.map(([text]) => `${text} is cut off`)];
}"""


def tree_of(forms, heads):
    pairs = zip(forms, heads, strict=True)
    return Tree(tuple(Word(form, upos="X", head=head, relation="obj") for form, head in pairs))


def tangle(seed, size):
    """With crossing arcs, cycles, several roots, loose words and everything that CoNLL-U adds."""
    pick = random.Random(seed)
    words = [
        Word(
            pick.choice(FORMS),
            upos=pick.choice(["X", "PROPN"]),
            head=pick.choice([None, 0, *[pick.randint(max(1, id - 4), min(size, id + 4))] * 12]),
            relation=pick.choice(RELATIONS),
            deps=pick.choice(["_", "_", f"{pick.randint(0, size)}:conj:and|2.1:nsubj"]),
        )
        for id in range(1, size + 1)
    ]
    tokens = [MultiwordToken(id, id + 1, Word(pick.choice(FORMS))) for id in range(1, size // 2, 2)]
    empties = [EmptyNode(2, number, Word("ไป", deps="1:conj")) for number in (1, 2)]
    return Tree(tuple(words), multiword_tokens=tuple(tokens), empty_nodes=tuple(empties))


SMALL = tree_of("abcde", [2, 0, 2, 3, 3])
RICH = replace(
    SMALL,
    multiword_tokens=(MultiwordToken(1, 2, Word("ab")),),
    empty_nodes=(EmptyNode(3, 1, Word("gap", deps="2:conj")),),
)


@pytest.fixture(scope="module")
def page(browser):
    page = open_stage(browser)
    faults = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    yield page
    page.close()
    assert faults == []


def word(page, id, part=".form"):
    return page.locator(f'#view [data-id="{id}"] {part}')


def shown(page):
    return "".join(page.locator("#view .form").all_text_contents())


def in_view(page, id):
    box, view = word(page, id).bounding_box(), page.locator("#view").bounding_box()
    sides = (("x", "width"), ("y", "height"))
    return all(0 <= box[at] - view[at] <= view[size] - box[size] for at, size in sides)


def save(page, tree, format, mode="tree"):
    script = """async ([tree, format, mode]) => {
      const { download } = await import("/static/js/tree/download.js");
      await download(tree, scheme, format, mode, "a");
    }"""
    with page.expect_download() as saved:
        page.evaluate(script, [tree_to_json(tree), format, mode])
    assert saved.value.suggested_filename == f"a.{format}"
    return saved.value.path().read_bytes()


@pytest.mark.parametrize("mode", DRAWN)
def test_labels_never_overlap(page, mode):
    marks = {id: {"problem": "This relation is not one that the scheme knows."} for id in (2, 3, 7)}
    for tree in (ODD, Tree(()), tangle(0, 100), *(tangle(seed, 12) for seed in range(1, 9))):
        hints = {id: {"key": "ab", "probability": 0.5} for id in range(len(tree.words) + 1)}
        show(page, tree, mode, 1, marks, hints)
        assert page.locator("#view .form").count() == len(tree.words) + len(tree.empty_nodes)
        assert page.evaluate(FAULTS) == []


def test_stacked_thai_marks_stay_inside_their_box(page):
    show(page, tree_of(["ปี่ญู", "ฟื้น"], [0, 1]))
    clear = """(form) => {
      const pen = document.createElement("canvas").getContext("2d");
      const { fontSize, fontFamily } = getComputedStyle(form);
      pen.font = `${fontSize} ${fontFamily}`;
      const ink = pen.measureText(form.textContent);
      const y = Number(form.getAttribute("y"));
      const tag = form.parentNode.querySelector(".tag").getBBox();
      return y - ink.actualBoundingBoxAscent > 1 && y + ink.actualBoundingBoxDescent < tag.y;
    }"""
    assert all(word(page, id).evaluate(clear) for id in (1, 2))


@pytest.mark.parametrize("mode", DRAWN)
@pytest.mark.parametrize(
    ("forms", "way"), [(["1", "ספר", "IBM", "טוב"], -1), (["ספר", "is", "a", "book"], 1)]
)
def test_words_run_the_way_that_most_are_written(page, mode, forms, way):
    show(page, tree_of(forms, [2, 0, 2, 3]), mode)
    boxes = [word(page, id).bounding_box() for id in range(1, 5)]
    assert all(a < b for a, b in pairwise(way * (box["x"] + box["width"] / 2) for box in boxes))


@pytest.mark.parametrize("mode", DRAWN)
def test_a_fold_hides_a_subtree_until_a_word_in_it_is_wanted(page, mode):
    show(page, SMALL, mode, 4)
    page.evaluate("view.toggleFold(3)")
    assert (shown(page), page.evaluate("calls")) == ("abc", [["select", 3]])
    expect(word(page, 3, ".folded-count")).to_have_text("+2")
    page.evaluate("view.draw({ ...scene, selected: 1, hints: new Map([[5, { key: 'a' }]]) })")
    assert shown(page) == "abcde"
    page.evaluate("view.draw({ ...scene, selected: 1 })")
    assert shown(page) == "abc"
    page.evaluate("view.draw({ ...scene, selected: 5 })")
    assert shown(page) == "abcde"


@pytest.mark.parametrize("mode", MODES)
def test_the_selection_stays_in_view(page, mode):
    show(page, tangle(0, 100), mode)
    assert in_view(page, 1)
    assert not in_view(page, 100)
    for id in (100, 40, 2):
        page.evaluate("(selected) => view.draw({ ...scene, selected })", id)
        assert in_view(page, id)
        page.evaluate("view.zoom(1.3)")
        assert in_view(page, id)


def test_panning_and_fitting(page):
    show(page, tangle(0, 100))
    left = word(page, 1).bounding_box()["x"]
    page.mouse.move(600, 3)
    page.mouse.down()
    page.mouse.move(400, 3)
    page.mouse.up()
    assert word(page, 1).bounding_box()["x"] == pytest.approx(left - 200, abs=1)
    page.evaluate("view.fit()")
    assert in_view(page, 1)
    assert in_view(page, 100)
    assert page.evaluate("calls") == []


def test_the_wheel_runs_along_a_line_and_zooms_at_the_pointer(page):
    show(page, tree_of("a" * 60, range(60)), "arcs")
    page.mouse.move(500, 300)
    page.mouse.wheel(0, 400)
    page.wait_for_function("() => document.getElementById('view').scrollLeft >= 390")
    word(page, 20).hover()
    before = word(page, 20).bounding_box()
    page.keyboard.down("Control")
    page.mouse.wheel(0, -200)
    page.keyboard.up("Control")
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    after = word(page, 20).bounding_box()
    assert after["height"] > 1.3 * before["height"]
    assert after["x"] == pytest.approx(before["x"], abs=8)


@pytest.mark.parametrize("mode", MODES)
def test_the_mouse(page, mode):
    show(page, RICH, mode, 5, hints={1: {"key": "a"}})
    assert "conj" in "".join(page.locator("#view .enhanced-text").all_text_contents())
    word(page, 4).drag_to(word(page, 1))
    word(page, 4).drag_to(page.locator("#view .top"))
    word(page, 1, ".head-hint").click()
    page.locator("[data-token] .token-form").click()
    page.locator("[data-empty] .form").click()
    word(page, 3, ".tag").dblclick()
    assert page.evaluate("calls") == [
        ["attach", 4, 1],
        ["attach", 4, 0],
        ["attach", 5, 1],
        ["extra", {"kind": "token", "index": 0}],
        ["extra", {"kind": "empty", "index": 0}],
        ["select", 3],
        ["select", 3],
        ["activate", 3, "tag"],
    ]


@pytest.mark.parametrize("mode", MODES)
def test_a_redraw_leaves_nothing_of_the_last_one(page, mode):
    markup = "document.querySelector('#view > *').cloneNode(true)"
    page.evaluate("document.getElementById('view').replaceChildren()")
    show(page, RICH, mode, 2)
    page.evaluate(f"window.first = {markup}")
    show(page, tangle(1, 12), mode, 3, {2: {"pins": ["tag"], "moved": True, "problem": "Wrong"}})
    show(page, RICH, mode, 2)
    assert page.evaluate(f"first.isEqualNode({markup})")


@pytest.mark.parametrize("mode", DRAWN)
def test_pictures_keep_text_as_text(page, mode):
    tree = replace(ODD, words=(*ODD.words, Word("a\x01b", head=2)))
    picture = ElementTree.fromstring(save(page, tree, "svg", mode))
    forms = picture.findall(".//{*}text[@class='form']")
    assert [form.text for form in forms] == [*(word.form for word in ODD.words), "a\ufffdb"]
    assert all(form.get("fill").startswith("rgb(") for form in forms)
    png = save(page, tree, "png", mode)
    assert png.startswith(b"\x89PNG\r\n\x1a\n")
    size = tuple(int(2 * float(picture.get(side))) for side in ("width", "height"))
    assert struct.unpack(">II", png[16:24]) == pytest.approx(size, abs=1)


def test_latex_escapes_every_special_character(page):
    special = "\\{}$&#^_%~"
    row = Word(special, upos=special, head=1, relation=special, deps=f"0:{special}")
    tree = Tree(
        (Word("a", head=0, relation="root"), row), (), (MultiwordToken(1, 2, Word(special)),)
    )
    source = save(page, tree, "tex").decode()
    escaped = "".join(f"\\symbol{{{ord(character)}}}" for character in special)
    assert source.count(f"{{{escaped}}}") == 5
    assert not re.search(r"[$#^_%~]|(?<!\\)&", source.partition("\\begin{document}")[2])


def test_the_lattice_by_keyboard_and_mouse(page):
    fields = ("start", "end", "form", "tag", "probability")
    rows = [(0, 2, "ตา", "X", 0.6), (2, 5, "กลม", "X", 0.6), (0, 3, "ตาก", "VERB", 0.4)]
    nodes = [dict(zip(fields, row, strict=True)) for row in (*rows, (3, 5, "ลม", "NOUN", 0.4))]
    script = """async ([nodes, tree]) => {
      const { drawLattice } = await import("/static/js/tree/lattice.js");
      calls.length = 0;
      const element = document.getElementById("lattice");
      drawLattice(element, { nodes, tree, scheme, onPick: record("pick") });
    }"""
    page.evaluate(script, [nodes, tree_to_json(tree_of(["ตา", "กลม"], [0, 1]))])
    expect(page.locator("#lattice [aria-pressed=true]")).to_have_count(2)
    page.locator("#lattice [tabindex='0']").focus()
    for key in ("ArrowDown", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    page.get_by_role("button", name="ตาก VERB 40%").click()
    assert page.evaluate("calls") == [["pick", nodes[3]], ["pick", nodes[2]]]
