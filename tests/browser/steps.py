"""What a person does on the pages."""

import os
import re
from pathlib import Path
from urllib.parse import urljoin

from playwright.sync_api import expect

from tests.annotator.server import wait_for

PASSWORD = "trellis-and-pear"
JOB_TIMEOUT = 400_000  # the first training compiles the parser


def screenshot(page, name):
    if folder := os.environ.get("ESPALIER_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png")


def sign_up(page, link, username, button):
    page.goto(link)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    screenshot(page, "sign-up")
    page.get_by_role("button", name=button).click()


def create_admin(page, server):
    sign_up(page, server.setup_link, "admin", "Create account")
    expect(page.get_by_role("heading", name="Projects")).to_be_visible()


def shown_once(page):
    """The link or key in the open dialog, which it closes."""
    dialog = page.get_by_role("dialog")
    secret = dialog.get_by_role("textbox").input_value()
    screenshot(page, "shown-once")
    dialog.get_by_role("button", name="Close").click()
    return secret


def invite(page, username, role):
    """An admin, on any page of the project, makes a link, and a new person joins by it."""
    page.goto(re.match(r".*?/projects/\d+/", page.url)[0] + "members/")
    expect(page.locator("#members li").first).to_be_visible()
    page.locator("#new-invitation").get_by_label("Role").select_option(role)
    page.get_by_role("button", name="Make an invitation link").click()
    with page.context.browser.new_context() as context:
        guest = context.new_page()
        sign_up(guest, shown_once(page), username, "Create account and join")
        expect(guest.get_by_role("navigation", name="Project")).to_be_visible()


def open_tab(page, name):
    page.get_by_role("navigation", name="Project").get_by_role("link", name=name).click()


def create_project(page, name, scheme):
    page.get_by_label("Name").fill(name)
    page.get_by_label("Scheme").select_option(scheme)
    page.get_by_role("button", name="Create project").click()
    expect(page.get_by_text("Start by uploading a file")).to_be_visible()


def choose(page, files):
    chosen = [{"name": n, "mimeType": "text/plain", "buffer": data} for n, data in files.items()]
    expect(page.locator("#facts")).not_to_be_empty()  # the page's script has started
    page.locator("#files").set_input_files(chosen)
    expect(page.locator("#previews section").first).to_be_visible(timeout=JOB_TIMEOUT)


def upload(page, name, data):
    choose(page, {name: data})
    page.get_by_role("button", name="Import", exact=True).click()
    return job(page, f"Import {name}")


def job(page, title):
    """The job's row, once it has ended."""
    row = page.locator("#jobs li").filter(has_text=title).first
    expect(row.locator(".badge.done, .badge.failed")).to_be_visible(timeout=JOB_TIMEOUT)
    return row


def node(page, word):
    return page.locator(f'#canvas [data-id="{word}"]')


def drag(page, word, head):
    node(page, word).locator(".form").hover()
    page.mouse.down()
    box = node(page, head).locator(".box").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=5)
    page.mouse.up()


def label(page, word, field, value):
    node(page, word).locator(".form").click()
    page.get_by_role("combobox", name=field, exact=True).fill(value)
    page.keyboard.press("Enter")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def act(page, action):
    page.get_by_role("button", name="All actions").first.click()
    page.locator("#actions").get_by_role("button", name=action).click()


def post(page, path, **body):
    token = next(c["value"] for c in page.context.cookies() if c["name"] == "espalier_csrf")
    reply = page.request.post(urljoin(page.url, path), headers={"X-CSRFToken": token}, **body)
    assert reply.ok, reply.text()
    return reply.json()


def add_file(page, project, text):
    """Imports it by the API, and opens its first sentence once all jobs have ended."""
    api = urljoin(page.url, f"/api/projects/{project}/")

    def rows(path, **query):
        return page.request.get(api + path, params=query).json()["results"]

    def idle():
        return all(job["state"] == "done" for job in rows("jobs/"))

    file = {"name": "<b>file.txt", "mimeType": "text/plain", "buffer": text.encode()}
    post(page, api + "uploads/", multipart={"file": file})
    wait_for(idle, JOB_TIMEOUT / 1000)
    first = rows("sentences/", document=rows("documents/")[-1]["id"])[0]
    page.goto(urljoin(page.url, f"/projects/{project}/sentences/{first['id']}/"))
    expect(node(page, 1)).to_be_visible()
    return page


def open_text(page, text, scheme="naist", language="th"):
    """In a new project, which has no model."""
    fields = {"name": "<i>Test</i>", "language": language, "scheme": scheme}
    return add_file(page, post(page, "/api/projects/", data=fields)["id"], text)


def saved(page):
    """The open sentence, once the parser has answered and the page has saved it."""
    expect(page.locator("#canvas")).to_have_attribute("aria-busy", "false")
    page.evaluate("() => { dispatchEvent(new Event('online')) }")  # saves without the pause
    expect(page.locator("#save-state")).to_have_text(re.compile("^(Saved.*)?$"))
    return stored(page)


def column(page, name):
    return [word[name] for word in saved(page)["tree"]["words"]]


def stored(page):
    """The open sentence, as the server has it."""
    return page.request.get(page.url.replace("/projects/", "/api/projects/")).json()
