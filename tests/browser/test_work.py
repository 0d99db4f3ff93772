"""From an assignment through review to practice."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
from urllib.parse import urljoin
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect

from tests.browser.steps import invite, node, open_text, post, press, screenshot, stored

DRAFT = """\
# annotation = parser output, not reviewed
1\tแมว\t_\t_\tncn\t_\t2\tsubj\t_\t_
2\tกิน\t_\t_\tvt\t_\t0\troot\t_\t_
3\tปลา\t_\t_\tncn\t_\t2\tdobj\t_\t_

"""


def claim_at_once(pages, url):
    """Each person asks for their next sentence, from a thread of their own."""
    barrier = Barrier(len(pages))

    def claim(cookies):
        jar = "; ".join(f"{name}={value}" for name, value in cookies.items())
        headers = {"Cookie": jar, "X-CSRFToken": cookies["espalier_csrf"]}
        barrier.wait()
        with urlopen(Request(url, b"", headers)) as reply:
            return reply.read()

    jars = [{c["name"]: c["value"] for c in page.context.cookies()} for page in pages]
    with ThreadPoolExecutor(len(pages)) as threads:
        return list(threads.map(claim, jars))


@pytest.mark.slow
def test_work_is_assigned_reviewed_and_practised(sign_in):
    lead = open_text(sign_in("admin"), DRAFT * 6)
    home = urljoin(lead.url, "../../")
    api = home.replace("/projects/", "/api/projects/")
    invite(lead, "malee", "annotator")
    malee = sign_in("malee")
    for _ in range(3):
        hers, again, theirs, once_more = claim_at_once([malee, malee, lead, lead], api + "next/")
        assert hers == again != theirs == once_more
        for person in lead.request.get(api + "workloads/").json()["results"]:
            assert person["waiting"] == 1
            post(lead, api + "assignments/take-back/", data={"holder": person["user"]})

    lead.goto(home + "assignments/")
    lead.get_by_role("checkbox", name="malee").check()
    lead.get_by_role("spinbutton", name="Sentences").fill("3")
    lead.get_by_role("button", name="Assign").click()
    expect(lead.locator("#work li.row")).to_have_count(3)
    screenshot(lead, "assignments")

    malee.goto(home + "work/")
    malee.get_by_role("button", name="Next sentence").click()
    for position in (1, 2):
        expect(malee.locator("#place")).to_contain_text(f"· {position}")
        press(malee, "d")
    expect(malee.locator("#place")).to_contain_text("· 3")
    expect(malee.locator("#save-state")).not_to_have_text("Saving…")

    lead.goto(home + "review/")
    expect(lead.locator("article")).to_have_count(2)
    screenshot(lead, "review")
    press(lead, "j", "b")
    lead.get_by_label("What should be changed?").fill("Check the object.")
    screenshot(lead, "send-back")
    press(lead, "Enter")
    expect(lead.locator("article")).to_have_count(1)
    press(lead, "e")
    expect(node(lead, 1)).to_be_visible()
    press(lead, "ArrowRight", "Shift+G")
    expect(lead.locator("#guidelines-panel")).not_to_be_empty()
    screenshot(lead, "guidelines-tab")
    press(lead, "Shift+Y")
    expect(lead.locator("#status")).to_have_text("Approved")

    malee.goto(lead.url)
    expect(malee.locator("#standing")).to_contain_text("Only a linguist")
    press(malee, "ArrowRight", "x")
    expect(node(malee, 3)).to_be_visible()
    screenshot(malee, "read-only")
    answer = stored(malee)["tree"]
    press(malee, "d")
    expect(malee.locator("#standing")).to_contain_text("sent back")

    lead.goto(home + "work/")
    lead.get_by_role("button", name="Practise").click()
    expect(lead.locator("#standing")).to_contain_text("Practice")
    answer["words"][2]["relation"] = "iobj"
    path = lead.url.replace("/projects/", "/api/projects/")
    post(lead, path + "revisions/", data={"parent": 0, "tree": answer})
    lead.reload()
    expect(node(lead, 3)).to_be_visible()
    press(lead, "d")
    expect(lead.get_by_role("dialog", name="Practice score")).to_contain_text("LAS 66.7%")
    screenshot(lead, "score")
    press(lead, "Escape")
    expect(lead.locator("#scores")).to_contain_text("66.7")
    screenshot(lead, "work")
