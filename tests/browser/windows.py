"""Browser windows that tests take in turn: a new one costs several processes and a cold cache."""

from playwright.sync_api import expect

from tests.browser.steps import PASSWORD


class Windows:
    def __init__(self, browser, url):
        self.browser, self.url = browser, url
        self.free, self.cookies = [], {}

    def open(self):
        """A tab in a window that has no cookies and nothing stored."""
        if self.free:
            return self.free.pop().new_page()
        window = self.browser.new_context(viewport={"width": 1280, "height": 720})
        window.new_page().goto(f"{self.url}/healthz")  # this tab keeps the window open
        return window.new_page()

    def sign_in(self, page, username):
        """By the form, unless the person's last session is still good."""
        page.context.add_cookies(self.cookies.get(username, []))
        page.goto(self.url)
        if "/login/" in page.url:
            page.get_by_label("Username").fill(username)
            page.get_by_label("Password").fill(PASSWORD)
            page.get_by_role("button", name="Sign in").click()
        expect(page.get_by_role("heading", name="Projects")).to_be_visible()
        self.cookies[username] = page.context.cookies()

    def close(self, page):
        window = page.context
        keeper, *tabs = window.pages
        for tab in tabs:
            tab.close()
        keeper.evaluate("localStorage.clear()")
        window.clear_cookies()
        window.set_offline(False)
        self.free.append(window)
