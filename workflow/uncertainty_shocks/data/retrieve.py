"""Bring a file from a mirror folder, an address or a local path, and check that it is what was asked for."""

import shutil
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path

import pooch
import requests

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import atomic, sha256
from uncertainty_shocks.data.download import is_address, key_of
from uncertainty_shocks.data.mirror import copies_in
from uncertainty_shocks.data.network_faults import Fault, diagnose
from uncertainty_shocks.data.web_page import is_web_page

ATTEMPTS = 3
PAUSE_SECONDS = 1.0
TIMEOUT_SECONDS = 30.0
Log = Callable[[str], None]


def retrieve(
    file: str,
    url: str,
    expected: str,
    target: Path,
    mirror: Path | None,
    timeout: float = TIMEOUT_SECONDS,
    *,
    log: Log | None = None,
) -> None:
    """Write `target`, or raise and leave nothing behind. `log` takes the exception of each failed attempt."""
    require_mirror(mirror, file, url)
    with atomic(target) as scratch:
        if mirror and (mirror / file).is_file():
            shutil.copyfile(mirror / file, scratch)
            if (found := sha256(scratch)) != expected:
                raise InputError(
                    f"{mirror / file} in `mirror` is not the pinned file: its sha256 is {found}, "
                    f"not {expected}. Get it again from {url}."
                )
        elif fault := bring(url, expected, scratch, timeout, log):
            raise InputError(
                f"{_failure(file, url, fault)} Set the config key `urls.{key_of(file)}` to another address "
                f"or to a copy on your disk. Or, without that key, save it as FOLDER/{file} "
                "and set `mirror` to FOLDER."
            )


def retrieve_live(
    name: str,
    url: str,
    in_mirror: str,
    target: Path,
    mirror: Path | None,
    timeout: float = TIMEOUT_SECONDS,
    *,
    revised_url: str | None = None,
    log: Log | None = None,
) -> str:
    """As `retrieve`, for a file with no known hash. `in_mirror` is a pattern. Returns where it came from."""
    require_mirror(mirror, in_mirror, url)
    with atomic(target) as scratch:
        if mirror and (copies := copies_in(mirror, in_mirror)):
            shutil.copyfile(copies[-1], scratch)
            return f"mirror: {copies[-1].relative_to(mirror)}"
        place = revised_url or url
        fault = bring(place, None, scratch, timeout, log)
        # The original may be faulty, so it serves only if there is surely no revision.
        if revised_url and fault and fault.absent:
            place, fault = url, bring(url, None, scratch, timeout, log)
        if not fault:
            return place if is_address(place) else f"local file: {place}"
        raise InputError(
            f"{_failure(name, place, fault)} Set the config key `urls.{name}` to another address or to a "
            f"copy on your disk. Or, without that key, save it as FOLDER/{in_mirror} "
            "and set `mirror` to FOLDER."
        )


def require_mirror(mirror: Path | None, file: str, url: str) -> None:
    if mirror and not mirror.is_dir():
        raise InputError(
            f"the folder {mirror}, where `mirror` says to look for {file}, does not exist. "
            f"Correct the key, or remove it to download from {url}."
        )


def bring(
    place: str, expected: str | None, scratch: Path, timeout: float = TIMEOUT_SECONDS, log: Log | None = None
) -> Fault | None:
    """Write the file at an address or a path to `scratch`. Returns what went wrong, if anything did."""
    if fault := _download(place, scratch, timeout, log) if is_address(place) else _copy(Path(place), scratch):
        return fault
    if (found := sha256(scratch)) == expected:
        return None
    got = "the server sent" if is_address(place) else "it is"
    if is_web_page(scratch.read_bytes()[:200].decode("utf-8-sig", errors="replace")):
        return Fault(f"{got} a web page, not the data", absent=is_address(place))
    if not scratch.stat().st_size:
        return Fault(f"{got} an empty file")
    return Fault(f"its sha256 is {found}, not the pinned {expected}") if expected else None


def _failure(name: str, place: str, fault: Fault) -> str:
    return f"could not {'download' if is_address(place) else 'copy'} {name} from {place}: {fault.cause}."


def _copy(path: Path, scratch: Path) -> Fault | None:
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        return Fault("there is no such file", absent=True)
    except OSError as error:
        return Fault(f"it cannot be read ({error.strerror})")
    scratch.write_bytes(content)
    return None


def _download(url: str, scratch: Path, timeout: float, log: Log | None) -> Fault | None:
    for attempt in range(1, ATTEMPTS + 1):
        try:
            pooch.HTTPDownloader(timeout=timeout, chunk_size=1 << 16)(url, str(scratch), None)
            return None
        except requests.RequestException as error:
            fault = diagnose(error, url, timeout)
            if log:
                log(f"attempt {attempt} at {url}: {fault.cause}\n{traceback.format_exc()}")
        if fault.final or attempt == ATTEMPTS:
            break
        if fault.wait:
            print(f"  {url}: waiting {fault.wait:.0f} s, as the server asks", file=sys.stderr, flush=True)
        time.sleep(max(fault.wait, attempt * PAUSE_SECONDS))
    return fault
