"""axe-core's judgement of the open page."""

from axe_playwright_python.base import AXE_SCRIPT


def serious_findings(page, **options):
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    # Preloading copies style sheets into the page, which its security policy forbids.
    options |= {"resultTypes": ["violations"], "preload": False}
    found = page.evaluate("async (options) => (await axe.run(options)).violations", options)
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    return [(each["id"], [place["target"] for place in each["nodes"]]) for each in serious]
