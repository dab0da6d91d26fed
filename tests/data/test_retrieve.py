"""Downloads, from a server on the loopback interface."""

import hashlib
import shutil
import socket
import ssl
import subprocess
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data import retrieve as module
from uncertainty_shocks.data.retrieve import retrieve, retrieve_live

FILE = "fred_md/2025-08.csv"
DATA = b"date,x\n1999-01,1\n1999-02,2\n"
SHA256 = hashlib.sha256(DATA).hexdigest()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path == "/hang":
            self.server.done.wait(10)
            return
        if self.path == "/drop":
            return
        if self.path in self.server.answers:
            status, retry_after = self.server.answers.pop(self.path)
            self.send_response(status)
            self.send_header("Retry-After", retry_after)
            self.end_headers()
            return
        status, body = {
            "/moved": (302, b""),
            "/flaky": (500, b"") if len(self.server.requests) == 1 else (200, DATA),
            "/down": (500, b""),
            "/gone": (404, b""),
            "/page": (200, b"<!DOCTYPE html><html>We have moved</html>"),
            "/revised": (200, DATA + b"1999-03,3\n"),
        }.get(self.path, (200, DATA))
        self.send_response(status)
        self.send_header("Location", "/data")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:10] if self.path in ("/cut", "/stall") else body)
        if self.path == "/stall":
            self.server.done.wait(10)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(module, "PAUSE_SECONDS", 0)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.answers, server.done = [], {}, threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.done.set()
        server.shutdown()


@pytest.fixture
def target(tmp_path):
    (tmp_path / "raw").mkdir()
    return tmp_path / "raw" / "data.csv"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "copies" / FILE).parent.mkdir(parents=True)
    return tmp_path / "copies"


def assert_refused(url, target, folder, cause, **options):
    with pytest.raises(InputError, match=cause) as caught:
        retrieve(FILE, url, SHA256, target, folder, **options)
    for part in (FILE, url, "`mirror`"):
        assert part in str(caught.value)
    assert not list(target.parent.iterdir())


@pytest.mark.parametrize(("path", "requests"), [("/data", 1), ("/moved", 2), ("/flaky", 2)])
def test_download(server, target, path, requests):
    retrieve(FILE, server.url + path, SHA256, target, None)
    assert [file.read_bytes() for file in target.parent.iterdir()] == [DATA]
    assert len(server.requests) == requests


@pytest.mark.parametrize(
    ("path", "cause", "requests"),
    [
        ("/down", "answered 500", 3),
        ("/cut", "cut off", 3),
        ("/stall", "no answer", 3),
        ("/drop", "closed the connection", 3),
        ("/gone", "answered 404", 1),
        ("/page", "web page", 1),
        ("/revised", f"not the pinned {SHA256}", 1),
    ],
)
def test_failed_download(server, target, path, cause, requests):
    assert_refused(server.url + path, target, None, cause, timeout=0.3 if path == "/stall" else 10)
    assert len(server.requests) == requests


def test_hang(server, target):
    assert_refused(server.url + "/hang", target, None, "no answer within 0.1 seconds", timeout=0.1)


@pytest.mark.parametrize("mirrored", [True, False])
def test_the_mirror_goes_first(server, target, folder, mirrored):
    if mirrored:
        (folder / FILE).write_bytes(DATA)
    retrieve(FILE, server.url + "/data", SHA256, target, folder)
    assert target.read_bytes() == DATA
    assert server.requests == ([] if mirrored else ["/data"])


def test_a_faulty_mirror_is_refused_without_a_download(server, target, folder):
    (folder / FILE).write_bytes(DATA + b"\n")
    assert_refused(server.url + "/data", target, folder, "not the pinned file")
    assert_refused(server.url + "/data", target, folder / "absent", "absent.*does not exist")
    assert not server.requests


@pytest.mark.parametrize(
    ("path", "cause"),
    [("/hang", "no answer"), ("/cut", "cut off"), ("/gone", "404"), ("/page", "web page")],
)
def test_a_live_file_follows_a_redirect_and_survives_a_failed_refresh(server, target, path, cause):
    retrieve_live("fred_md", server.url + "/moved", FILE, target, None)
    with pytest.raises(InputError, match=f"fred_md from {server.url}{path}: .*{cause}"):
        retrieve_live("fred_md", server.url + path, FILE, target, None, timeout=0.5)
    assert [file.read_bytes() for file in target.parent.iterdir()] == [DATA]


@pytest.fixture
def closed_port():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{unused.getsockname()[1]}"


def test_a_refusal_is_named_and_its_exception_logged(server, target, closed_port):
    lines = []
    assert_refused(closed_port, target, None, "refused the connection", log=lines.append)
    assert len(lines) == 3 and "ConnectionRefusedError" in lines[0]


def test_a_dead_proxy_is_named(server, target, closed_port, monkeypatch):
    monkeypatch.setenv("no_proxy", "")
    monkeypatch.delenv("NO_PROXY", raising=False)
    monkeypatch.setenv("http_proxy", closed_port)
    assert_refused(server.url + "/data", target, None, "the proxy cannot be reached")


def test_an_unknown_name_is_named(server, target, monkeypatch):
    def unknown(*_):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", unknown)
    assert_refused(server.url, target, None, "the name 127.0.0.1 was not found")


def test_a_failed_handshake_is_named(server, target):
    assert_refused(server.url.replace("http", "https"), target, None, r"secure connection \(TLS\) failed")


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_an_untrusted_certificate_is_named_and_the_advice_cures_it(server, target, tmp_path, monkeypatch):
    words = "req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test"
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(["openssl", *words.split(), *names], cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "cert", tmp_path / "key")
    server.socket = context.wrap_socket(server.socket, server_side=True)
    url = server.url.replace("http", "https")
    assert_refused(url, target, None, "TLS certificate is not trusted.*REQUESTS_CA_BUNDLE")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "cert"))
    retrieve(FILE, url, SHA256, target, None)
    assert target.read_bytes() == DATA


@pytest.mark.parametrize(("header", "seconds"), [("5", 5), ("date", 20), ("soon", 0), ("-3", 0)])
def test_retry_after_is_honoured(server, target, monkeypatch, header, seconds):
    waits = []
    monkeypatch.setattr(module.time, "sleep", waits.append)
    server.answers["/busy"] = 429, formatdate(time.time() + 20, usegmt=True) if header == "date" else header
    retrieve(FILE, server.url + "/busy", SHA256, target, None)
    assert waits == [pytest.approx(seconds, abs=3)]


def test_a_long_wait_is_left_to_the_user(server, target):
    server.answers["/busy"] = 503, "3600"
    assert_refused(server.url + "/busy", target, None, "503 Service Unavailable.*wait of 60 min")
    assert len(server.requests) == 1


@pytest.mark.parametrize(("revision", "taken"), [("/revised",) * 2, ("/gone", "/data"), ("/page", "/data")])
def test_a_revision_is_tried_first(server, target, revision, taken):
    origin = retrieve_live("md", server.url + "/data", FILE, target, None, revised_url=server.url + revision)
    assert origin == server.url + taken
    assert (target.read_bytes() == DATA) == (taken == "/data")


def test_a_revision_that_may_exist_is_not_passed_over(server, target):
    with pytest.raises(InputError, match="/down: the server answered 500"):
        retrieve_live("md", server.url + "/data", FILE, target, None, revised_url=server.url + "/down")


@pytest.mark.parametrize(
    ("names", "vintage", "taken"),
    [
        (["2026-rev-08-md.csv", "2026-09.csv"], "????-??", "2026-09.csv"),
        (["2026-rev-08.csv", "2026-08.csv", "2026-07-md.csv"], "????-??", "2026-rev-08.csv"),
        (["2026-rev-08-md.csv", "2026-08-md.csv", "2026-09.csv"], "2026-08", "2026-rev-08-md.csv"),
        (["2026-07-md.csv", "2026-08-qd.csv", "appendix.csv"], "????-??", "2026-07-md.csv"),
    ],
)
def test_the_mirror_gives_its_newest_vintage(server, target, folder, names, vintage, taken):
    for name in names:
        (folder / "fred_md" / name).write_text(name)
    origin = retrieve_live("fred_md", server.url, f"fred_md/{vintage}.csv", target, folder)
    assert (origin, target.read_text()) == (f"mirror: fred_md/{taken}", taken)


def test_a_path_serves_as_an_address_does(target, tmp_path):
    path = tmp_path / "mine.csv"
    assert_refused(str(path), target, None, "no such file")
    path.write_bytes(DATA + b"\n")
    assert_refused(str(path), target, None, "not the pinned")
    path.write_bytes(DATA)
    retrieve(FILE, str(path), SHA256, target, None)
    assert target.read_bytes() == DATA
