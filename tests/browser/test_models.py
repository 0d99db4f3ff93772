import shutil
from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect

from tests.annotator.helpers import SAMPLE
from tests.browser.steps import open_tab, post, screenshot


def test_a_model_is_downloaded_uploaded_and_rolled_back(with_parser, tmp_path):
    page = with_parser("แมวกินปลา\nหมากินข้าว\n")
    open_tab(page, "Overview")
    page.get_by_role("link", name="Parser", exact=True).click()
    in_use = page.get_by_role("row").filter(has=page.get_by_text("In use", exact=True))
    with page.expect_download() as download:
        in_use.get_by_role("link", name="Download").click()
    download.value.save_as(file := tmp_path / "<b>ours.model")
    page.locator("#file").set_input_files(file)
    expect(in_use).to_contain_text("Uploaded as <b>ours.model")
    screenshot(page, "models")
    page.get_by_role("button", name="Use this one").click()
    expect(in_use).to_contain_text("Trained on")


@pytest.mark.slow
def test_an_encoder_and_a_related_treebank_start_a_project(sign_in, tiny_encoder, tmp_path):
    page, folder = sign_in("admin"), shutil.copytree(tiny_encoder, tmp_path / "<b>encoder")
    fields = {"name": "From nothing", "language": "th", "scheme": "naist"}
    project = post(page, "/api/projects/", data=fields)["id"]
    pages = urljoin(page.url, f"/projects/{project}/")
    sentences = urljoin(page.url, f"/api/projects/{project}/sentences/")
    page.goto(f"{pages}models/")
    expect(page.get_by_role("radio", name="No encoder")).to_be_checked()
    screenshot(page, "parser-empty")
    page.get_by_role("link", name="Allow other encoders").click()
    page.get_by_role("textbox").fill(str(folder))
    page.get_by_role("button", name="Allow", exact=True).click()
    expect(page.get_by_role("listitem").filter(has_text=str(folder))).to_contain_text("Allowed")
    screenshot(page, "encoders")

    page.goto(f"{pages}models/")
    page.get_by_role("radio", name=str(folder)).check()
    page.locator("#related-file").set_input_files(SAMPLE)
    expect(page.locator("#related")).to_contain_text("100 trees")
    page.get_by_role("button", name="Train", exact=True).click()
    expect(page.locator("#models")).to_contain_text(f"With the encoder {folder}.", timeout=120_000)
    screenshot(page, "parser-encoder")

    shutil.rmtree(folder)
    file = {"name": "a.txt", "mimeType": "text/plain", "buffer": "แมวกินปลา\n".encode()}
    post(page, f"/api/projects/{project}/uploads/", multipart={"file": file})
    expect(page.locator("#jobs")).to_contain_text("Failed")
    expect(page.locator("#encoder-status")).to_contain_text("there is no such folder")
    screenshot(page, "parser-no-encoder")
    (sentence,) = page.request.get(sentences).json()["results"]
    page.goto(f"{pages}sentences/{sentence['id']}/")
    expect(page.locator("#toast")).to_contain_text("Editing goes on without it.")
    screenshot(page, "editor-no-encoder")
