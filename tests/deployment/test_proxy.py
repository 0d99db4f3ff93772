"""The manual's nginx site, in front of a real server."""

import re
import ssl
import subprocess
from base64 import b64encode
from contextlib import closing
from http.client import HTTPSConnection

import pytest

from tests.annotator.server import MANAGE, environment, serving
from tests.annotator.visitor import PASSWORD, Visitor
from tests.conftest import ROOT
from tests.servers import Daemon, free_port, program

pytestmark = pytest.mark.slow

CERTIFICATE = (
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=localhost "
    "-addext subjectAltName=IP:127.0.0.1 -keyout privkey.pem -out fullchain.pem"
)


def nginx(folder, upstream, plain, secure):
    subprocess.run(["openssl", *CERTIFICATE.split()], cwd=folder, capture_output=True, check=True)
    manual = (ROOT / "docs" / "deployment.md").read_text(encoding="utf-8")
    site = re.search(r"```nginx\n(.*?)```", manual, re.DOTALL)[1]
    for theirs, ours in {
        "127.0.0.1:8000": upstream.removeprefix("http://"),
        "listen 80;": f"listen 127.0.0.1:{plain};",
        "listen 443 ": f"listen 127.0.0.1:{secure} ",
        "https://trees.example.org": f"https://127.0.0.1:{secure}",
        "/etc/ssl/espalier": str(folder),
    }.items():
        assert theirs in site
        site = site.replace(theirs, ours)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    scratch = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid pid; error_log stderr notice; events {} "
        f"http {{ access_log off; {scratch}\n{site} }}"
    )
    command = [program("nginx", "nginx-light"), "-e", "stderr", "-p", folder, "-c", "nginx.conf"]
    return Daemon(command, folder, "event method")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    home, folder = tmp_path_factory.mktemp("home"), tmp_path_factory.mktemp("nginx")
    plain, secure = free_port(), free_port()
    admin = Visitor(f"https://127.0.0.1:{secure}")
    admin.session.verify = str(folder / "fullchain.pem")
    with (
        serving(home, env={"ESPALIER_URL": admin.url}, settings="tests.browser.settings") as server,
        nginx(folder, server.url, plain, secure),
    ):
        assert server.setup_link.startswith(admin.url)
        admin.become_first_admin(server.setup_link)
        yield admin, server, f"http://127.0.0.1:{plain}"


def test_a_session_is_secure_and_links_have_the_public_address(site):
    admin, _, _ = site
    assert len(admin.session.cookies) == 3
    assert [cookie.name for cookie in admin.session.cookies if not cookie.secure] == []
    assert "max-age=15552000" in admin.get("/").headers["Strict-Transport-Security"]
    assert admin.get("/static/js/api.js").text

    fields = {"name": "P", "language": "th"}
    project = f"/api/projects/{admin.post('/api/projects/', json=fields).json()['id']}/"
    invitation = admin.post(f"{project}invitations/", json={"role": "reader"}).json()
    assert invitation["link"].startswith(f"{admin.url}/join/")
    # More than nginx takes by default.
    admin.post(f"{project}uploads/", files={"file": ("a.txt", b"\n" * 2**21)})

    foreign = {"Origin": "https://elsewhere.example"}
    assert admin.request("POST", "/api/projects/", json=fields, headers=foreign).status_code == 403


def test_plain_http_leads_to_tls_but_for_the_health_check(site):
    admin, server, plain = site
    for url in (plain, server.url):
        answer = Visitor(url).request("GET", "/login/", allow_redirects=False)
        assert (answer.status_code, answer.headers["Location"]) == (301, f"{admin.url}/login/")
    assert Visitor(server.url).request("GET", "/healthz", allow_redirects=False).status_code == 200


def test_wrong_passwords_count_against_the_client_and_not_the_proxy(site):
    admin, _, _ = site
    context = ssl.create_default_context(cafile=admin.session.verify)

    def status(source, password, claimed="127.0.0.9"):
        host = admin.url.removeprefix("https://")
        basic = "Basic " + b64encode(f"admin:{password}".encode()).decode()
        with closing(HTTPSConnection(host, source_address=(source, 0), context=context)) as client:
            headers = {"Authorization": basic, "X-Forwarded-For": claimed}
            client.request("GET", "/api/projects/", headers=headers)
            return client.getresponse().status

    assert {status("127.0.0.2", "wrong", f"127.0.1.{n}") for n in range(10)} == {401}
    assert status("127.0.0.2", PASSWORD) == 429
    assert status("127.0.0.3", PASSWORD) == 200


def manage(home, *arguments, **env):
    command = [*MANAGE, *arguments]
    return subprocess.run(command, env=environment(home) | env, capture_output=True, text=True)


def test_the_deployment_check_is_clean(tmp_path):
    check = ["check", "--deploy", "--fail-level", "WARNING"]
    done = manage(tmp_path, *check, ESPALIER_URL="https://trees.example.org")
    assert done.stdout == "System check identified no issues (0 silenced).\n", done.stderr


@pytest.mark.parametrize(
    ("name", "value", "advice"),
    [
        ("ESPALIER_URL", "http://trees.example.org", "must be like https://"),
        ("ESPALIER_URL", "https://example.org/trees", "with no path"),
        ("DATABASE_URL", "mysql://127.0.0.1/trees", "must be like postgres://"),
    ],
)
def test_a_wrong_setting_says_what_is_right(tmp_path, name, value, advice):
    done = manage(tmp_path, "check", **{name: value})
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert advice in done.stderr
