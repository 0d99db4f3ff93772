"""A person's requests to a real server, with their cookies."""

import re

import requests

from tests.annotator.server import wait_for

PASSWORD = "a trellis of trees"


class Visitor:
    def __init__(self, url):
        self.url = url
        self.session = requests.Session()
        self.session.trust_env = False  # no proxy of the machine's

    def request(self, method, path, **options):
        headers = {"X-CSRFToken": self.session.cookies.get("espalier_csrf"), "Origin": self.url}
        headers |= options.pop("headers", {})
        return self.session.request(method, self.url + path, headers=headers, timeout=90, **options)

    def get(self, path, **query):
        return self._succeeded(self.request("GET", path, params=query))

    def post(self, path, **options):
        return self._succeeded(self.request("POST", path, **options))

    def submit(self, path, headers=None, **fields):
        self.get(path)
        return self.request("POST", path, data=fields, headers=headers or {})

    def become_first_admin(self, link):
        path = re.search("/setup/.*", link)[0]
        page = self.submit(path, username="admin", password1=PASSWORD, password2=PASSWORD)
        assert page.url == self.url + "/", page.text

    def wait_for_jobs(self, project, seconds=300):
        def ended():
            jobs = self.get(f"{project}jobs/").json()["results"]
            return all(job["state"] not in ("queued", "running") for job in jobs) and jobs

        jobs = wait_for(ended, seconds)
        assert {job["state"] for job in jobs} == {"done"}, jobs

    @staticmethod
    def _succeeded(response):
        assert response.ok, (response.url, response.status_code, response.text[:1000])
        return response
