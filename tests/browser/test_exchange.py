"""The preview of an upload, the repair of what it flagged, and export."""

from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from tests.annotator.helpers import CAT, SAMPLE, zipped
from tests.browser import steps
from tests.browser.steps import open_tab, screenshot


@pytest.mark.slow
def test_a_faulty_zip_is_previewed_imported_in_part_and_repaired(sign_in):
    page = sign_in("admin")
    steps.create_project(page, "Faults", scheme="naist")
    named = "# sent_id = a\n" + CAT
    cats = named * 2 + CAT.replace("2\tdobj", "<b>\tdobj") + CAT.replace("0\troot", "1\tsvp")
    files = {"cats.conllu": cats.encode("tis-620"), "notes.pdf": "%PDF-1", "words": "แมว\nปลา\n"}
    steps.choose(page, {"all.zip": zipped(files)})
    card = page.get_by_role("region", name="cats.conllu")
    expect(card).to_contain_text("3 sentences · 9 words · 2 flagged trees · 1 unreadable line")
    expect(card).to_contain_text("Line 13: ")
    expect(card.locator("code")).to_contain_text("<b>")
    expect(card.get_by_label("Encoding")).to_have_value("cp874")
    screenshot(page, "preview-faults")

    words = page.get_by_role("region", name="words")
    words.get_by_label("Format").select_option("dictionary")
    expect(words).to_contain_text("2 words")
    page.get_by_role("region", name="notes.pdf").get_by_role("button", name="Leave out").click()
    expect(page.locator("#previews section")).to_have_count(2)
    open_tab(page, "Overview")
    expect(page.locator("#documents")).to_have_text("No files yet.")
    screenshot(page, "preview-waiting")
    page.get_by_role("link", name="Open").click()
    page.get_by_role("button", name="Import the rest").click()
    expect(steps.job(page, "Import all.zip")).to_contain_text("Imported 3 sentences and 2 words.")

    page.get_by_role("link", name="Flagged 2").click()
    expect(page.locator(".sentence-row")).to_have_count(2)
    screenshot(page, "flagged")
    page.locator(".sentence-row").first.click()
    expect(page.locator("#problems")).to_contain_text("also has the sent_id")
    screenshot(page, "flagged-editor")
    page.get_by_role("button", name="Make it unique").click()
    expect(page.locator("#checks")).to_be_hidden()
    assert not steps.saved(page)["flagged"]


@pytest.mark.slow
def test_a_corrected_split_is_imported_and_a_search_is_exported(sign_in):
    page = sign_in("admin")
    steps.create_project(page, "Export", scheme="naist")
    steps.upload(page, "sample.conllu", SAMPLE.read_bytes())
    steps.choose(page, {"story.txt": "แมวกินปลา  นกบินสูง ฝนตก\nฉันกินข้าว\n".encode()})
    page.get_by_label("Format").select_option("paragraphs")
    split = page.get_by_label("Correct the split")
    expect(split).to_have_value("แมวกินปลา\nนกบินสูง ฝนตก\n\nฉันกินข้าว\n")
    split.fill(split.input_value().replace(" ", "\n"))
    screenshot(page, "preview-split")
    page.get_by_role("button", name="Import").click()
    expect(steps.job(page, "Import story.txt")).to_contain_text("Imported 4 sentences.")

    open_tab(page, "Search")
    expect(page.get_by_text("Find the trees that have")).to_be_visible()
    page.get_by_label("With words").fill("แมว")
    page.get_by_role("button", name="Search").click()
    expect(page.locator("#count")).to_contain_text("found")
    found = int(page.locator("#count").inner_text().split()[0])
    screenshot(page, "export-search")
    page.get_by_role("link", name="Export these").click()
    report = page.locator("#report")
    expect(report).to_contain_text(f"{found} sentences will be exported.")
    page.get_by_label("MSTParser").check()
    page.get_by_label("Train, dev and test").select_option("80,10,10")
    expect(report).to_contain_text("in a zip")
    expect(report).to_contain_text("story.txt · 1: word 1 has no head")
    expect(report).to_contain_text("leaves out: comments")
    screenshot(page, "export-split")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    with ZipFile(download.value.path()) as archive:
        assert archive.namelist() == ["train.mst", "dev.mst", "test.mst"]
        assert sum(archive.read(name).count(b"\n\n") for name in archive.namelist()) == found - 1
