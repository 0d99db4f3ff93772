"""From an empty server to an exported treebank, by an admin, an annotator and a linguist."""

import pytest
from playwright.sync_api import expect

from tests.annotator.helpers import RAW, SAMPLE
from tests.browser import steps
from tests.browser.steps import drag, label, node, open_tab, screenshot, stored
from treebank import read, read_trees


@pytest.mark.slow
def test_from_raw_text_to_an_exported_treebank(sign_in):
    admin = sign_in("admin")
    screenshot(admin, "0-projects")
    upload_a_treebank(admin)
    train(admin)
    preannotate(admin)
    add_members(admin)
    tree = annotate(enter(sign_in("annotator")))
    linguist = enter(sign_in("linguist"))
    search(linguist, tree)
    browse_the_grammar(linguist, tree)
    export(admin, tree)


def enter(page):
    page.get_by_role("link", name="คลังต้นไม้").click()
    return page


def upload_a_treebank(page):
    steps.create_project(page, "คลังต้นไม้", scheme="")
    screenshot(page, "1-empty")
    broken = SAMPLE.read_bytes().replace(b"\t0\troot", b"\tx\troot", 1)
    line = broken[: broken.index(b"\tx\troot")].count(b"\n") + 1
    steps.choose(page, {"broken.conllu": broken})
    expect(page.get_by_role("region", name="broken.conllu")).to_contain_text(f"Line {line}: ")
    page.get_by_role("button", name="Discard").click()
    expect(page.locator("#documents")).to_have_text("No files yet.")
    expect(steps.upload(page, "sample.conllu", SAMPLE.read_bytes())).to_contain_text("Imported")
    expect(page.locator("#facts")).to_contain_text("Thai · NAiST scheme")


def train(page):
    page.get_by_role("button", name="Train").click()
    expect(page.get_by_role("progressbar", name="Train")).to_be_visible(timeout=steps.JOB_TIMEOUT)
    screenshot(page, "2-training")
    expect(steps.job(page, "Train")).to_contain_text("Trained on")
    scores = page.get_by_role("row", name="From correct words and tags").get_by_role("cell")
    assert float(scores.nth(2).inner_text()) > 60


def preannotate(page):
    steps.upload(page, "raw.txt", RAW.read_bytes())
    expect(steps.job(page, "Pre-annotate")).to_contain_text("Sentences parsed: 20.")
    expect(page.get_by_role("link", name="Parsed 20")).to_be_visible()
    screenshot(page, "3-overview")


def add_members(page):
    open_tab(page, "Members")
    expect(page.locator("#members")).to_contain_text("admin")
    for role in ("annotator", "linguist"):
        page.get_by_label("Username").fill(role)
        page.get_by_label("Password").fill(steps.PASSWORD)
        page.locator("#new-member select").select_option(role)
        page.get_by_role("button", name="Add member").click()
        expect(page.locator("#members strong", has_text=role)).to_be_visible()
    screenshot(page, "3-members")


def annotate(page):
    open_tab(page, "Sentences")
    expect(page.locator("#count")).to_contain_text("sentences")
    page.get_by_label("Status").select_option("parsed")
    expect(page.locator(".sentence-row")).to_have_count(20)
    screenshot(page, "4-sentences")
    page.locator(".sentence-row").first.click()

    expect(page.locator("#ranks button")).to_have_count(9)  # the first of ten is the tree itself
    steps.press(page, "]", "]")
    expect(page.locator('#ranks [aria-current="true"] kbd')).to_have_text("3")
    expect(page.locator("#canvas .is-differs").first).to_be_visible()
    screenshot(page, "4-candidate")
    assert stored(page)["revision"] == 0
    page.keyboard.press("3")
    expect(page.locator("#save-state")).to_have_text("Saved as revision 1")
    url = page.url.replace("/projects/", "/api/projects/") + "candidates/"
    tree = page.request.get(url).json()["candidates"][2]["tree"]
    assert stored(page)["tree"] == tree

    heads = [word["head"] for word in tree["words"]]
    ids = range(1, len(heads) + 1)
    leaf = next(word for word in ids if word not in heads)
    head = next(word for word in ids if word not in (leaf, heads[leaf - 1]))
    page.get_by_role("button", name="Re-parsing on").click()
    drag(page, leaf, head)
    label(page, leaf, "Tag", "int")
    label(page, leaf, "Relation", "modp")
    expect(node(page, leaf).locator(".tag")).to_have_text("int")
    address = page.url
    page.get_by_role("button", name="Done", exact=True).click()
    expect(page).not_to_have_url(address)
    page.go_back()
    expect(page.locator("#status")).to_have_text("Done")
    page.get_by_role("button", name="History").click()
    expect(page.locator("#history-panel li").first).to_contain_text("annotator")
    screenshot(page, "4-done")

    saved = stored(page)["tree"]
    changed = saved["words"][leaf - 1]
    assert (changed["head"], changed["xpos"], changed["relation"]) == (head, "int", "modp")
    assert [w for w in saved["words"] if w is not changed] == [
        word for place, word in enumerate(tree["words"], 1) if place != leaf
    ]
    return {"words": saved["words"], "form": changed["form"], "text": stored(page)["text"]}


def search(page, tree):
    open_tab(page, "Search")
    expect(page.get_by_text("Find the trees that have")).to_be_visible()
    page.get_by_label("With words").fill(tree["form"])
    page.get_by_label("With tags").fill("int")
    page.get_by_role("button", name="Search").click()
    expect(page.locator("article", has_text=tree["text"]).locator(".match").first).to_be_visible()
    screenshot(page, "5-search")
    page.get_by_label("Without relations").fill("root")
    page.get_by_role("button", name="Search").click()
    expect(page.locator("#count")).to_have_text("0 trees found")


def browse_the_grammar(page, tree):
    open_tab(page, "Grammar")
    heads = page.get_by_role("navigation", name="Heads")
    heads.get_by_text("vt", exact=True).click()
    expect(page.locator("#title")).to_contain_text("vt (")
    screenshot(page, "5-rules")
    heads.get_by_text("int", exact=True).click()
    page.locator(".rule", has_text="[int@modp]").last.click()
    source = page.locator("article", has_text=tree["text"])
    expect(source.locator(".match .form")).to_have_text(tree["form"])
    screenshot(page, "5-uses")
    source.get_by_role("link", name="Open").click()
    expect(page.locator("#status")).to_have_text("Done")


def export(page, tree):
    open_tab(page, "Export")
    for name in ("CoNLL-U", "MSTParser"):
        page.get_by_label(name).check()
        expect(page.locator("#report")).to_contain_text(f"{len(read_trees(SAMPLE)) + 1} sentences")
        with page.expect_download() as download:
            page.get_by_role("link", name="Download").click()
        data = download.value.path().read_bytes()
        *imported, annotated = read(data).trees()
        assert len(imported) == len(read_trees(SAMPLE))
        assert [(w.form, w.xpos, w.head, w.relation) for w in annotated.words] == [
            (w["form"], w["xpos"], w["head"], w["relation"]) for w in tree["words"]
        ]
        assert data.startswith(SAMPLE.read_bytes()) == (name == "CoNLL-U")
    screenshot(page, "6-export")
