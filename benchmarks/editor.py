"""How soon the editor draws an edit and opens the next sentence, in a small and a large project.

python -m benchmarks.editor

Chromium presses real keys on Thai sentences of about 30 words, in the middle of each project. A
time runs from the key's event until the page has been changed and laid out. The projects take
turns, so that load falls on both alike.
"""

import shutil
import sys
from itertools import cycle, islice
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from urllib.parse import urljoin

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.public_data import conllu, trees_of
from tests.annotator.server import serving
from tests.browser import steps

SIZES = (500, 50_000)
ROUNDS = 15
FRAME_MS, NEXT_MS, MOST_RATIO = 1000 / 60, 100, 1.5
READING_MS = 400  # the least that a person spends on a sentence

STOPWATCH = """([selector, trigger]) => {
  window.taken = new Promise((resolve) => {
    let start;
    addEventListener("keydown", (event) => { start ??= event.timeStamp }, true);
    const observer = new MutationObserver(() => {
      if (!start || !document.querySelector(trigger)) return;
      observer.disconnect();
      document.querySelector("#canvas svg").getBoundingClientRect();
      resolve(performance.now() - start);
    });
    const changes = {subtree: true, childList: true, attributes: true};
    observer.observe(document.querySelector(selector), changes);
  });
}"""


def treebank_of(size: int) -> str:
    """Unreviewed trees: short ones, and those that are timed in their middle."""
    trees = trees_of("th_tud-ud-train")
    timed = [tree for tree in trees if 28 <= len(tree.words) <= 32][: ROUNDS + 1]
    others = list(islice(cycle(tree for tree in trees if len(tree.words) < 10), size - len(timed)))
    return conllu(
        [
            tree.with_comment("sent_id", str(number)).with_comment(
                "annotation", "parser output, not reviewed"
            )
            for number, tree in enumerate([*others[: size // 2], *timed, *others[size // 2 :]])
        ]
    )


def open_middle(page: Page, size: int) -> Page:
    steps.open_text(page, treebank_of(size), scheme="ud")
    middle = steps.stored(page)["id"] + size // 2
    page.goto(urljoin(page.url, f"../{middle}/"))
    expect(steps.node(page, 28)).to_be_attached()
    return page


def timed(page: Page, key: str, watched: str, result: str) -> float:
    page.evaluate(STOPWATCH, [watched, result])
    page.keyboard.press(key)
    return float(page.evaluate("window.taken"))


def one_round(page: Page) -> dict[str, float]:
    page.bring_to_front()
    page.wait_for_timeout(READING_MS)
    words = steps.stored(page)["tree"]["words"]
    leaf = next(i for i in range(1, len(words) + 1) if all(w["head"] != i for w in words))
    steps.press(page, "Home", *["ArrowRight"] * (leaf - 1), "h")
    page.wait_for_timeout(100)
    times = {"A new root drawn": timed(page, "0", "#canvas", "#canvas .stud")}
    page.wait_for_timeout(100)
    steps.press(page, "Control+z", "t", *"PROPN")
    page.wait_for_timeout(100)
    times["A new tag drawn"] = timed(page, "Enter", "#canvas", "#canvas .icon-pin")
    page.wait_for_timeout(READING_MS)
    times["The next sentence open"] = timed(page, "d", "#place", "#canvas .node")
    fetch = """async () => {
      const start = performance.now();
      await (await fetch("/api" + location.pathname)).json();
      return performance.now() - start;
    }"""
    page.wait_for_timeout(READING_MS)
    times["A sentence fetched"] = page.evaluate(fetch)
    return times


def main() -> None:
    with TemporaryDirectory() as home, serving(Path(home)) as server, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        context = browser.new_context(viewport={"width": 1280, "height": 720})
        pages = [context.new_page() for _ in SIZES]
        steps.create_admin(pages[0], server)
        for page, size in zip(pages, SIZES, strict=True):
            page.goto(server.url)
            open_middle(page, size)
        rounds = [[one_round(page) for page in pages] for _ in range(ROUNDS)]
    missed = False
    for name in rounds[0][0]:
        small, large = ([each[side][name] for each in rounds] for side in (0, 1))
        limit, ratio = FRAME_MS if "drawn" in name else NEXT_MS, median(large) / median(small)
        figures = [
            f"{median(times):.1f} ms (nine in ten within {quantiles(times, n=10)[-1]:.1f}) "
            f"among {size:,}"
            for times, size in zip((small, large), SIZES, strict=True)
        ]
        print(f"{name}: {', '.join(figures)}; ratio {ratio:.2f}; the limit is {limit:.1f} ms.")
        missed |= max(median(small), median(large)) > limit or ratio > MOST_RATIO
    sys.exit(missed)


if __name__ == "__main__":
    main()
