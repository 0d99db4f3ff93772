"""A real browser on a real server. Set ESPALIER_SCREENSHOTS to a folder to see what it saw."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.annotator.helpers import SAMPLE
from tests.annotator.server import serving
from tests.browser.steps import PASSWORD, add_file, create_admin, post

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    if executable is None:
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    """With its first admin, "admin", made through the one-time link."""
    with serving(tmp_path_factory.mktemp("home")) as server:
        page = browser.new_page()
        create_admin(page, server)
        page.close()
        yield server
        assert "Traceback" not in server.log, server.log


@pytest.fixture
def sign_in(browser, server):
    """Opens a browser window as that person. A script error or a CSP breach fails the test."""
    contexts, faults = [], []

    def sign_in(username):
        contexts.append(browser.new_context(viewport={"width": 1280, "height": 720}))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        page.goto(server.url)
        page.get_by_label("Username").fill(username)
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        expect(page.get_by_role("heading", name="Projects")).to_be_visible()
        return page

    yield sign_in
    for context in contexts:
        context.close()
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
