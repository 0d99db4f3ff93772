from playwright.sync_api import expect

from tests.browser.steps import open_tab, screenshot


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
