"""Bring a file from a mirror folder or from its URL, and check that it is what was asked for."""

import shutil
import time
from pathlib import Path

import pooch
import requests

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import atomic, sha256
from uncertainty_shocks.data.text import is_web_page

ATTEMPTS = 3
PAUSE_SECONDS = 1.0
TIMEOUT_SECONDS = 30.0
FINAL_STATUSES = {400, 401, 403, 404, 410}


def retrieve(
    file: str, url: str, expected: str, target: Path, mirror: Path | None, timeout: float = TIMEOUT_SECONDS
) -> None:
    """Write `target`, or raise and leave nothing behind."""
    _require_mirror(mirror, file, url)
    with atomic(target) as scratch:
        if mirror and (mirror / file).is_file():
            shutil.copyfile(mirror / file, scratch)
            if (found := sha256(scratch)) != expected:
                raise InputError(
                    f"{mirror / file} in `mirror` is not the pinned file: its sha256 is {found}, "
                    f"not {expected}. Get it again from {url}."
                )
        elif fault := _download(url, expected, scratch, timeout):
            raise InputError(
                f"could not download {file} from {url}: {fault}. Check the network, or save the file as "
                f"FOLDER/{file} and set the config key `mirror` to FOLDER."
            )


def retrieve_live(
    name: str, url: str, in_mirror: str, target: Path, mirror: Path | None, timeout: float = TIMEOUT_SECONDS
) -> str:
    """As `retrieve`, for a file with no known hash. `in_mirror` is a pattern. Returns where it came from."""
    _require_mirror(mirror, in_mirror, url)
    with atomic(target) as scratch:
        if mirror and (copies := sorted(mirror.glob(in_mirror))):
            shutil.copyfile(copies[-1], scratch)
            return f"mirror: {copies[-1].relative_to(mirror)}"
        if fault := _download(url, None, scratch, timeout):
            raise InputError(
                f"could not download {name} from {url}: {fault}. If it has moved, set the config key "
                f"`urls.{name}`. Or save it as FOLDER/{in_mirror} and set `mirror` to FOLDER."
            )
    return url


def _require_mirror(mirror: Path | None, file: str, url: str) -> None:
    if mirror and not mirror.is_dir():
        raise InputError(
            f"the folder {mirror}, where `mirror` says to look for {file}, does not exist. "
            f"Correct the key, or remove it to download from {url}."
        )


def _download(url: str, expected: str | None, scratch: Path, timeout: float) -> str | None:
    """None on success, or else what went wrong on the last attempt."""
    fault = None
    for attempt in range(ATTEMPTS):
        time.sleep(attempt * PAUSE_SECONDS)
        try:
            pooch.HTTPDownloader(timeout=timeout, chunk_size=1 << 16)(url, str(scratch), None)
        except requests.HTTPError as error:
            fault = f"the server answered {error.response.status_code}"
            if error.response.status_code in FINAL_STATUSES:
                break
        except requests.Timeout:
            fault = f"no answer within {timeout:g} seconds"
        except requests.RequestException:
            fault = "the connection failed"
        else:
            if (found := sha256(scratch)) == expected:
                return None
            if is_web_page(scratch.read_bytes()[:200].decode("utf-8-sig", errors="replace")):
                return "the server sent a web page in its place"
            if expected is None:
                return None if scratch.stat().st_size else "the server sent an empty file"
            return f"its sha256 is {found}, not the pinned {expected}"
    return fault
