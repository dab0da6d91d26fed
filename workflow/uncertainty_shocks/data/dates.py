"""A column of dates, however it is spelt, as months or quarters."""

import calendar
import datetime
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import pandas as pd

from uncertainty_shocks.core.errors import InputError

MONTH_NUMBERS = (
    {
        name: number
        for number, full in enumerate(
            "january february march april may june july august september october november december".split(),  # noqa: SIM905
            start=1,
        )
        for name in (full, full[:3])
    }
    | {"sept": 9}
)
TIME_OF_DAY = re.compile(r"[ t]\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([ap]m)?\s*(z|utc|[+-]\d\d:?\d\d)?$")
# `a` and `b` are a day and a month in either order.
SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>\d{4})[-/. ](?P<month>\d\d?)[-/. ](?P<day>\d\d?)",
        r"(?P<year>\d{4})(?:[-/: ]|[- ]?m)(?P<month>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)?",
        r"(?P<year>\d{4})[-/:. ]?q(?P<quarter>[1-4])",
        r"q(?P<quarter>[1-4])[-/ ]?(?P<year>\d{4})",
        r"(?P<month>\d\d?)[-/.](?P<year>\d{4})",
        r"(?P<a>\d\d?)[-/.](?P<b>\d\d?)[-/.](?P<year>\d{4}|\d\d)",
        r"(?:(?P<day>\d\d?)[-/. ]*)?(?P<name>[a-z]{3,9})[-/., ]*(?P<year>\d{4}|\d\d)",
        r"(?P<name>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
        r"(?P<year>\d{4})[-/ ]?(?P<name>[a-z]{3,9})(?:[-/ ](?P<day>\d\d?))?",
    )
]
EXCEL_EPOCH = datetime.date(1899, 12, 30)


def as_text(cell: object) -> str:
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def parse_date(cell: object, day_first: bool = False) -> datetime.date | None:
    """The date in a cell, or None. A month or quarter is dated by its first day."""
    if isinstance(cell, datetime.date):
        return datetime.date(cell.year, cell.month, cell.day)
    text = TIME_OF_DAY.sub("", as_text(cell).lower().lstrip("'"))
    if re.fullmatch(r"\d{5}", text):
        return EXCEL_EPOCH + datetime.timedelta(days=int(text))
    match = next(filter(None, (spelling.fullmatch(text) for spelling in SPELLINGS)), None)
    if match is None:
        return None
    parts = {key: value for key, value in match.groupdict().items() if value}
    if "a" in parts:
        parts["day"], parts["month"] = (parts["a"], parts["b"]) if day_first else (parts["b"], parts["a"])
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 2000 if 2000 + year <= datetime.date.today().year + 1 else 1900
    if "quarter" in parts:
        month = 3 * int(parts["quarter"]) - 2
    else:
        month = MONTH_NUMBERS.get(parts["name"], 0) if "name" in parts else int(parts["month"])
    day = int(parts.get("day", 1))
    valid = 1700 <= year < 2200 and 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]
    return datetime.date(year, month, day) if valid else None


def is_date(cell: object) -> bool:
    return cell is not None and (parse_date(cell) or parse_date(cell, day_first=True)) is not None


def parse_dates(cells: Sequence[object], day_first: bool | None, daily: bool) -> list[datetime.date]:
    """Dates of a whole column. The order of day and month is the one that makes a regular series."""
    orders = (False, True) if day_first is None else (day_first,)
    readings = [[parse_date(cell, order) for cell in cells] for order in orders]
    valid = [[date for date in reading if date] for reading in readings if all(reading)]
    if not valid:
        best = min(readings, key=lambda reading: reading.count(None))
        raise InputError(f"the date '{cells[best.index(None)]}' does not fit the other dates.")
    if len(valid) == 2 and valid[0] != valid[1]:
        months = [len({(date.year, date.month) for date in reading}) for reading in valid]
        if daily or months[0] == months[1]:
            raise InputError(f"dates such as '{cells[-1]}' are ambiguous. Set `day_first` to true or false.")
        return valid[months.index(max(months))]
    return valid[0]


def regular_periods(dates: Sequence[datetime.date]) -> pd.PeriodIndex:
    """Months or quarters in the order of `dates`, which must have no repeat and no gap."""
    months = pd.PeriodIndex([pd.Period(year=d.year, month=d.month, freq="M") for d in dates], name="date")
    if months.has_duplicates:
        repeated = months[months.duplicated()][0]
        hint = " For daily or weekly data set `average: true`." if len(set(dates)) > months.nunique() else ""
        raise InputError(f"the date {repeated} appears more than once.{hint}")
    ordered = months.sort_values()
    steps = [(later - earlier).n for earlier, later in pairwise(ordered)]
    usual = Counter(steps).most_common(1)[0][0] if steps else 1
    if usual not in (1, 3):
        raise InputError(f"its rows are {usual} months apart. Data must be monthly or quarterly.")
    for position, step in enumerate(steps):
        if step != usual:
            earlier, later = ordered[position], ordered[position + 1]
            raise InputError(
                f"most rows are {'one month' if usual == 1 else 'one quarter'} apart, but {later} follows "
                f"{earlier}. Give every period a row, and each frequency a file of its own."
            )
    return months if usual == 1 else months.asfreq("Q")
