"""Times of day. Midnight on the first of a month, written in a zone further west, is in the month before."""

import datetime
import re
from collections.abc import Sequence
from zoneinfo import ZoneInfo

import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.notes import Warn

HAS_TIME = re.compile(r"\d{4}-\d\d-\d\d[ t]\d\d?:\d\d", flags=re.IGNORECASE)
EARLIEST_EVE = 10  # midnight at UTC+14
FRIDAY, SUNDAY = 4, 6
ADVICE = (
    "Set `timezone` to the zone of the data, such as Asia/Tokyo or UTC, or save them without the time of day."
)


def _moment(cell: object) -> datetime.datetime | None:
    if isinstance(cell, datetime.datetime):
        return None if cell is pd.NaT else cell
    if not (isinstance(cell, str) and HAS_TIME.match(cell)):
        return None
    try:
        return datetime.datetime.fromisoformat(re.sub(r" ?UTC$", "Z", cell.upper()))
    except ValueError:
        return None


def in_zone(cells: Sequence[object], zone: str) -> list[object]:
    """Each moment's day in `zone`. One without an offset is taken as UTC."""
    try:
        there = ZoneInfo(zone)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"`timezone` cannot be '{zone}'. Write a name such as Europe/Berlin or UTC."
        ) from None
    moments = list(map(_moment, cells))
    if not any(moments):
        raise InputError(
            "`timezone` applies to dates with a time of day, and these have none. Remove the key."
        )
    return [
        moment.replace(tzinfo=moment.tzinfo or datetime.UTC).astimezone(there).date() if moment else cell
        for moment, cell in zip(moments, cells)
    ]


def _eves(cells: Sequence[object]) -> list[datetime.datetime]:
    """The moments that may be the next midnight elsewhere, if all the others are midnights."""
    moments = [moment for moment in map(_moment, cells) if moment and moment.time() != datetime.time()]
    late = all(m.hour >= EARLIEST_EVE and m.minute % 15 == m.second == 0 for m in moments)
    return moments if late and len({moment.time() for moment in moments}) <= 4 else []


def _shows_a_shift(eves: list[datetime.datetime], daily: bool) -> bool:
    if daily:
        days = {moment.weekday() for moment in eves}
        return (SUNDAY in days and FRIDAY not in days and len(days) > 2) or all(m.hour >= 22 for m in eves)
    return all((moment + datetime.timedelta(days=1)).day == 1 for moment in eves)


def _doubt(eves: list[datetime.datetime]) -> str:
    return f"such as '{eves[0]}' may be midnight of the next day further east, and so of the next month."


def check_times(cells: Sequence[object], daily: bool) -> None:
    if (eves := _eves(cells)) and eves[0].tzinfo and _shows_a_shift(eves, daily):
        raise InputError(f"dates {_doubt(eves)} {ADVICE}")


def time_notes(cells: Sequence[object], daily: bool) -> list[str]:
    """For the doubts that `check_times` lets pass: times without a zone, and days that include weekends."""
    eves = _eves(cells)
    if eves and (_shows_a_shift(eves, daily) or (daily and any(m.weekday() == SUNDAY for m in eves))):
        return [Warn(f"Dates {_doubt(eves)} They are taken as written. {ADVICE}")]
    return []
