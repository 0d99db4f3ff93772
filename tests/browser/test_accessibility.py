"""axe-core finds nothing serious on any page, in either theme."""

import pytest
from playwright.sync_api import expect

from annotator import urls
from annotator.projects.pages import LISTED
from tests.annotator.helpers import SAMPLE
from tests.browser.axe import serious_findings
from tests.browser.steps import choose, create_project, job, node, screenshot


@pytest.mark.slow
def test_no_page_has_a_serious_fault(sign_in, server):
    page, faults, seen = sign_in("admin"), [], set()

    def check(name, ready):
        expect(page.locator(ready).first).to_be_visible()
        seen.add(name)
        for theme in ("light", "dark"):
            page.emulate_media(color_scheme=theme)
            screenshot(page, f"{name}-{theme}")
            # A theme changes only colours.
            options = (
                {"runOnly": ["color-contrast", "link-in-text-block"]} if theme == "dark" else {}
            )
            faults.extend(f"{name}, {theme}: {each}" for each in serious_findings(page, **options))

    create_project(page, "Accessible", "naist")
    project = page.url
    trees = SAMPLE.read_bytes().split(b"\n\n")[:3]
    choose(page, {"trees.conllu": b"\n\n".join(trees).replace(b"ncn", b"odd", 1) + b"\n\n"})
    check("upload", "#import:enabled")
    page.get_by_role("button", name="Import", exact=True).click()
    job(page, "Extract the grammar")
    check("overview", "#annotate")

    page.locator("#annotate").click()
    node(page, 1).locator(".form").click()
    check("editor", "#problems li")
    for view in ("arcs", "table"):
        page.keyboard.press("v")
        check(view, "#canvas")
    page.keyboard.press("Shift+Slash")
    check("actions", "#actions")
    page.keyboard.press("Escape")
    page.locator("#comments-tab").click()
    page.keyboard.type("Is it?\n")
    check("threads", ".comment")
    page.locator("#history-tab").click()
    check("history", ".revision")
    page.locator(".revision").click()
    check("revision", ".comparison")

    for name, query, ready in [
        ("sentences", "", ".sentence-row"),
        ("search", "?tags=ncn&one_word=true&by=X.form", "#groups a"),
        ("grammar", "", "#results svg"),
        ("grammar", "?lexicalised=true&marked=true", "#results p"),
        ("comments", "", ".comment"),
        ("export", "", "#download[href]"),
        ("members", "", "#members li"),
    ]:
        page.goto(f"{project}{name}/{query}")
        check(name, ready)
    page.goto(f"{project}grammar/")
    page.locator(".rule").first.click()
    page.get_by_role("button", name="This rule is wrong").click()
    check("rule", ".marking [aria-pressed=true]")
    page.goto(f"{project}errors/")
    check("errors", "#entry svg")
    for name in [each for each in LISTED if each not in seen]:
        page.goto(f"{project}{name}/", wait_until="networkidle")
        check(name, "h1")
    for name, path, ready in [
        ("error", "nowhere/", "h1"),
        ("password", "password/", "h1"),
        ("tokens", "tokens/", "h1"),
        ("people", "people/", "main li"),
        ("encoders", "encoders/", "main li"),
        ("projects", "", "#projects a"),
    ]:
        page.goto(f"{server.url.rstrip('/')}/{path}")
        check(name, ready)
    page.get_by_role("button", name="admin").click()
    check("menu", "#account-menu")
    page.get_by_role("button", name="Sign out").click()
    check("login", "[name=password]")

    assert seen >= {each.name for each in urls.project_pages}
    assert not faults, "\n".join(faults)
