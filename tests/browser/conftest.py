"""A real browser on a real server. Set ESPALIER_SCREENSHOTS to a folder to see what it saw."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.annotator.helpers import SAMPLE
from tests.annotator.server import serving
from tests.browser.steps import add_file, create_admin, post
from tests.browser.windows import Windows

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    if executable is None:
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=["--disable-gpu"])


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    """With its first admin, "admin", made through the one-time link."""
    with serving(tmp_path_factory.mktemp("home"), settings="tests.browser.settings") as server:
        page = browser.new_page()
        create_admin(page, server)
        page.close()
        yield server
        assert "Traceback" not in server.log, server.log


@pytest.fixture(scope="package")
def windows(browser, server):
    return Windows(browser, server.url)


@pytest.fixture
def sign_in(windows):
    """Opens a browser window as that person. A script error or a CSP breach fails the test."""
    pages, faults = [], []

    def sign_in(username):
        pages.append(page := windows.open())
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        windows.sign_in(page, username)
        return page

    yield sign_in
    for page in pages:
        windows.close(page)
    assert faults == []


@pytest.fixture(scope="package")
def trained():
    return {}


@pytest.fixture
def with_parser(sign_in, trained):
    """Opens a text in a project with a model, which is trained once."""
    page = sign_in("admin")
    if not trained:
        fields = {"name": "With a parser", "language": "th", "scheme": "naist"}
        trained.update(post(page, "/api/projects/", data=fields))
        add_file(page, trained["id"], SAMPLE.read_text(encoding="utf-8"))
        post(page, f"/api/projects/{trained['id']}/models/", data={})
    return lambda text: add_file(page, trained["id"], text)
