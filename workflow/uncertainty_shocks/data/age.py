"""Say how old a live file is. That changes with the calendar, so no job stores these notes."""

from datetime import date

from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.download import Download, is_address, key_of

STALE_AFTER_MONTHS = 3


def age_warning(download: Download, newest: str, today: date, stale_after: int) -> Warn | None:
    """`newest` is the month in which the file's last observation ends."""
    year, month = map(int, newest.split("-"))
    # Whole months since the end of that one.
    age = 12 * (today.year - year) + today.month - month - 1
    if age < stale_after:
        return None
    key = f"`urls.{key_of(download.file)}`"
    if download.origin.startswith("mirror"):
        cure = "Put a newer file in the mirror, and run with `--config refresh=true`."
    elif not is_address(download.origin):
        cure = f"Replace the file that {key} names with a newer one."
    else:
        cure = (
            "Run with `--config refresh=true`. If that brings nothing newer, the address is out of date: "
            f"download the file by hand, and set {key} to its path."
        )
    return Warn(
        f"The newest observation is of {newest}, over {age} months ago. {cure} "
        "To keep these data, set `data_of` to this run's manifest."
    )
