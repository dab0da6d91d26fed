"""What went wrong in a download, in words that point to the cure."""

import socket
import ssl
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http.client import responses
from urllib.parse import urlsplit

import requests

FINAL_STATUSES = {400, 401, 403, 404, 407, 410}
# Some servers answer 403 for a name that they do not have.
ABSENT_STATUSES = {403, 404, 410}
LONGEST_WAIT_SECONDS = 60
PROXY_ADVICE = "check the environment variables https_proxy and no_proxy"


@dataclass
class Fault:
    cause: str
    final: bool = False  # another attempt would end the same way
    absent: bool = False  # the server has no such file
    wait: float = 0.0  # the seconds that the server asks for before another attempt


def diagnose(error: requests.RequestException, url: str, timeout: float) -> Fault:
    if isinstance(error, requests.HTTPError) and error.response is not None:
        return _refusal(error.response)
    chain = list(_chain(error))

    def caused_by(*kinds: type[BaseException]) -> bool:
        return any(isinstance(link, kinds) for link in chain)

    if caused_by(requests.exceptions.ProxyError):
        return Fault(f"the proxy cannot be reached or refused the request ({PROXY_ADVICE})")
    if caused_by(ssl.SSLCertVerificationError):
        return Fault(
            "the server's TLS certificate is not trusted (if your network has its own certificate, "
            "set the environment variable REQUESTS_CA_BUNDLE to that file)",
            final=True,
        )
    if caused_by(requests.exceptions.SSLError):
        return Fault("the secure connection (TLS) failed")
    if caused_by(requests.Timeout, TimeoutError):
        return Fault(f"no answer within {timeout:g} seconds")
    if caused_by(requests.exceptions.ChunkedEncodingError):
        return Fault("the connection failed partway, and the file was cut off")
    if caused_by(socket.gaierror):
        host = urlsplit(error.request.url if error.request and error.request.url else url).hostname
        return Fault(f"the name {host} was not found (check the address, and that you are online)")
    if caused_by(ConnectionRefusedError):
        return Fault("the server refused the connection")
    if caused_by(ConnectionResetError):
        return Fault("the server closed the connection without an answer")
    if caused_by(requests.TooManyRedirects):
        return Fault("the server redirects in a loop", final=True)
    if isinstance(error, ValueError):
        return Fault(f"the address is not valid ({error})", final=True)
    return Fault(f"the connection failed ({chain[-1]})")


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__cause__ or error.__context__


def _refusal(response: requests.Response) -> Fault:
    status = response.status_code
    cause = f"the server answered {status} {responses.get(status, '')}".strip()
    if status == 407:
        cause = f"the proxy asks for a login, with status 407 ({PROXY_ADVICE})"
    if status in FINAL_STATUSES:
        return Fault(cause, final=True, absent=status in ABSENT_STATUSES)
    wait = _seconds(response.headers.get("Retry-After", ""))
    if wait > LONGEST_WAIT_SECONDS:
        return Fault(f"{cause}, and asks for a wait of {wait / 60:,.0f} min (run again then)", final=True)
    return Fault(cause, wait=wait)


def _seconds(retry_after: str) -> float:
    """The header holds seconds or a date. One that is neither asks for no wait."""
    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        when = parsedate_to_datetime(retry_after)
    except ValueError:
        return 0.0
    return max(0.0, (when.replace(tzinfo=when.tzinfo or UTC) - datetime.now(UTC)).total_seconds())
