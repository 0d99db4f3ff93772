"""What a person does on the pages."""

import os
from pathlib import Path

from playwright.sync_api import expect

PASSWORD = "trellis-and-pear"
JOB_TIMEOUT = 400_000  # the first training compiles the parser


def screenshot(page, name):
    if folder := os.environ.get("ESPALIER_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png")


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
    page.get_by_label(field, exact=True).fill(value)
    page.keyboard.press("Enter")


def stored(page):
    """The open sentence, as the server has it."""
    return page.request.get(page.url.replace("/projects/", "/api/projects/")).json()
