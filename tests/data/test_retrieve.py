"""Downloads, from a server on the loopback interface."""

import hashlib
import threading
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
        self.wfile.write(body[:10] if self.path == "/cut" else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(module, "PAUSE_SECONDS", 0)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.done = [], threading.Event()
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
        ("/cut", "connection failed", 3),
        ("/gone", "answered 404", 1),
        ("/page", "web page", 1),
        ("/revised", f"not the pinned {SHA256}", 1),
    ],
)
def test_failed_download(server, target, path, cause, requests):
    assert_refused(server.url + path, target, None, cause)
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
    [("/hang", "no answer"), ("/cut", "connection failed"), ("/gone", "404"), ("/page", "web page")],
)
def test_a_live_file_follows_a_redirect_and_survives_a_failed_refresh(server, target, path, cause):
    retrieve_live("fred_md", server.url + "/moved", FILE, target, None)
    with pytest.raises(InputError, match=f"fred_md from {server.url}{path}: .*{cause}"):
        retrieve_live("fred_md", server.url + path, FILE, target, None, timeout=0.5)
    assert [file.read_bytes() for file in target.parent.iterdir()] == [DATA]
