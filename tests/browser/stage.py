"""A page with a TreeView and nothing else, served from static/ with no server."""

from pathlib import Path
from urllib.parse import urlsplit

from treebank import UD
from treebank.formats.json_form import tree_to_json

ROOT = Path(__file__).parents[2]
PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Views</title>
<link rel="stylesheet" href="/static/css/theme.css">
<link rel="stylesheet" href="/static/css/controls.css">
<link rel="stylesheet" href="/static/css/tree.css">
<main><div id="view" tabindex="0" role="group" aria-label="Tree"></div><div id="lattice"></div>
</main></html>"""
START = """async (scheme) => {
  const { TreeView } = await import("/static/js/tree/view.js");
  const element = document.getElementById("view");
  Object.assign(element.style, { height: "600px", background: "var(--surface)" });
  const record = (name) => (...values) => calls.push([name, ...values]);
  Object.assign(window, { scheme, calls: [], record });
  window.view = new TreeView(element, {
    scheme,
    onSelect: record("select"),
    onAttach: record("attach"),
    onActivate: record("activate"),
    onSelectExtra: record("extra"),
  });
}"""
SHOW = """([tree, mode, selected, marks, hints]) => {
  const byId = (entries) => new Map(entries);
  window.scene = { tree, selected, marks: byId(marks), hints: byId(hints) };
  calls.length = 0;
  view.reset();
  view.mode = mode;
  view.draw(scene);
}"""


def open_stage(browser):
    def serve(route):
        path = urlsplit(route.request.url).path
        if path == "/":
            policy = {"Content-Security-Policy": "default-src 'self' 'unsafe-eval'"}
            route.fulfill(body=PAGE, content_type="text/html", headers=policy)
        else:
            route.fulfill(path=ROOT / path.lstrip("/"))

    page = browser.new_page(viewport={"width": 1000, "height": 720})
    page.route("**/*", serve)
    page.goto("http://views.test/")
    scheme = {"tag_column": "upos", "space_tag": None, "root_relation": "root"}
    page.evaluate(START, {**scheme, "complements": sorted(UD.complements)})
    return page


def show(page, tree, mode="tree", selected=0, marks=None, hints=None):
    marks, hints = ([list(item) for item in (given or {}).items()] for given in (marks, hints))
    page.evaluate(SHOW, [tree_to_json(tree), mode, selected, marks, hints])
