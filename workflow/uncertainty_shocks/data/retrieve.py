"""Bring a pinned file from a mirror folder or from its URL, and check its hash."""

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
    if mirror and not mirror.is_dir():
        raise InputError(
            f"the folder {mirror}, where `mirror` says to look for {file}, does not exist. "
            f"Correct the key, or remove it to download from {url}."
        )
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


def _download(url: str, expected: str, scratch: Path, timeout: float) -> str | None:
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
            return f"its sha256 is {found}, not the pinned {expected}"
    return fault
