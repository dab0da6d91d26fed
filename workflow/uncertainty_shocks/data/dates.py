"""A column of dates, however it is spelt, as months or quarters."""

import calendar
import datetime
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.clock import check_times
from uncertainty_shocks.data.reading import OtherFrequency

MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
)
# A name may be cut after three letters or more, except to `jui`, which starts both juin and juillet.
MONTH_NUMBERS = {
    name[:length]: number
    for names in MONTH_NAMES
    for number, name in enumerate(names.split(), start=1)
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
} | {"mrz": 3, "mrt": 3}
QUARTER_NUMERALS = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
QUARTER_WORD = r"(?:quartal|vierteljahr|trimestre|quarter|kwartaal|qtr|trim)"
QUARTER_IN_WORDS = re.compile(
    rf"(?<![\da-z])([1-4])(?:\.|er|eme|e|o|°|st|nd|rd|th)? ?{QUARTER_WORD}\.?"
    rf"|(?<![a-z])(?:{QUARTER_WORD}|[tk]) ?0?([1-4])(?![\d:])"
)
TIME_OF_DAY = re.compile(r"[ t]\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([ap]m)?\s*(z|utc|[+-]\d\d:?\d\d)?$")
# `a` and `b` are a day and a month in either order.
SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>\d{4})[-/. ](?P<month>\d\d?)[-/. ](?P<day>\d\d?)",
        r"(?P<year>\d{4})(?:[-/: ]|[- ]?m)(?P<month>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)?",
        r"(?P<year>\d{4})[-/:. ]*q0?(?P<quarter>[1-4])",
        r"(?P<year>\d{4})[-/:. ]*q?(?P<quarter>i{1,3}|iv)",
        r"q(?P<quarter>[1-4])[-/ ]?(?P<year>\d{4}|\d\d)",
        r"(?P<quarter>[1-4])q[-/ ]?(?P<year>\d{4}|\d\d)",
        r"(?P<month>\d\d?)[-/.](?P<year>\d{4})",
        r"(?P<a>\d\d?)[-/.](?P<b>\d\d?)[-/.](?P<year>\d{4}|\d\d)",
        r"(?:(?P<day>\d\d?)[-/. ]*)?(?P<name>[a-z]{3,10})[-/., ]*(?P<year>\d{4}|\d\d)",
        r"(?P<name>[a-z]{3,10})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
        r"(?P<year>\d{4})[-/ ]?(?P<name>[a-z]{3,10})(?:[-/ ](?P<day>\d\d?))?",
    )
]
EXCEL_EPOCH = datetime.date(1899, 12, 30)
REPEAT_ADVICE = "Give each date one row, and each series a column of its own."
NUMERIC = re.compile(r"[\d.,]+")
DECIMAL_YEAR = re.compile(r"(1[7-9]\d\d|2[01]\d\d)(?:[.,](\d+))?")
YEAR_AND_COUNT = re.compile(r"(1[7-9]\d\d|2[01]\d\d)[-/:., ]?0?([1-4])")


def as_text(cell: object) -> str:
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def plain_text(cell: object) -> str:
    """In lower case, without accents or a time of day, and with any word for a quarter as q."""
    text = as_text(cell).lower().strip().lstrip("'")
    if not text.isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).replace("–", "-")
    return QUARTER_IN_WORDS.sub(lambda match: f"q{match[1] or match[2]}", TIME_OF_DAY.sub("", text))


def is_quarter(cell: object) -> bool:
    """Whether a cell spells a quarter as such."""
    return isinstance(cell, str) and bool(re.search(r"q|\d\W*(i{1,3}|iv)$", plain_text(cell)))


def parse_date(cell: object, day_first: bool = False) -> datetime.date | None:
    """The date in a cell, or None. A month or quarter is dated by its first day."""
    if cell is pd.NaT:
        return None
    if isinstance(cell, datetime.date):
        return datetime.date(cell.year, cell.month, cell.day)
    text = plain_text(cell)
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
        month = 3 * int(QUARTER_NUMERALS.get(parts["quarter"], parts["quarter"])) - 2
    else:
        month = MONTH_NUMBERS.get(parts["name"], 0) if "name" in parts else int(parts["month"])
    day = int(parts.get("day", 1))
    valid = 1700 <= year < 2200 and 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]
    return datetime.date(year, month, day) if valid else None


def is_date(cell: object) -> bool:
    """Whether a cell can be a date. Numbers such as 36161 and 1999.25 can."""
    if cell is None:
        return False
    return bool(DECIMAL_YEAR.fullmatch(as_text(cell)) or parse_date(cell) or parse_date(cell, day_first=True))


def is_spelt_date(cell: object) -> bool:
    """Whether a cell is a date that cannot be taken for a number."""
    text = str(cell).strip()
    return not (NUMERIC.fullmatch(text) and text.count(".") < 2) and is_date(cell)


def _numbered_quarters(texts: Sequence[str]) -> list[datetime.date] | None:
    """1999:4 followed by 2000:1 counts quarters, though each alone could be a month."""
    matches = [match for text in texts if (match := YEAR_AND_COUNT.fullmatch(text))]
    if len(matches) < len(texts):
        return None
    ordinals = sorted({4 * int(match[1]) + int(match[2]) - 1 for match in matches})
    steps = [later for earlier, later in pairwise(ordinals) if later - earlier == 1]
    if 2 * len(steps) < len(ordinals) or not any(ordinal % 4 == 0 for ordinal in steps):
        return None
    return [datetime.date(int(match[1]), 3 * int(match[2]) - 2, 1) for match in matches]


def _as_float(match: re.Match[str]) -> float:
    return float(match[0].replace(",", "."))


def _decimal_years(texts: Sequence[str]) -> list[datetime.date] | None:
    """What follows the point is a month (1999.01 to 1999.12) or the part of the year gone by (1999.25)."""
    matches = [match for text in texts if (match := DECIMAL_YEAR.fullmatch(text))]
    if len(matches) < len(texts):
        return None
    digits = [match[2] or "0" for match in matches]
    parts = [float(f"0.{text}") for text in digits]
    # Months counted from 0, and how far rounding can move them.
    readings = (
        ([100 * part - 1 for part in parts], 0.02),  # a spreadsheet shows October as 1999.1
        ([int(text) - 1.0 for text in digits], 0.0),
        ([12 * part for part in parts], 0.1),
        ([12 * part - 0.5 for part in parts], 0.1),  # the middle of the period
    )
    first, last = min(matches, key=_as_float), max(matches, key=_as_float)
    if round(_as_float(last), 3).is_integer() and round(_as_float(first) % 1, 2) in (0.08, 0.25):
        raise InputError(
            f"dates from {first[0]} to {last[0]} may be whole years, each period dated by its end. "
            "Write them as 1999-01 or 1999Q1."
        )
    for months, tolerance in readings:
        # Twelfths that were added up can leave January just short of its year: 1983.999999999999.
        limit = 13 if months is readings[2][0] else 12
        if all(abs(month - round(month)) <= tolerance and 0 <= round(month) < limit for month in months):
            ordinals = (divmod(12 * int(m[1]) + round(month), 12) for m, month in zip(matches, months))
            return [datetime.date(year, month + 1, 1) for year, month in ordinals]
    odd = next((t for t, part in zip(texts, parts) if abs(12 * part - round(12 * part)) > 0.1), texts[-1])
    raise InputError(f"the date '{odd}' is no month or quarter. Write dates as 1999-01 or 1999Q1.")


def parse_dates(cells: Sequence[object], day_first: bool | None, daily: bool) -> list[datetime.date]:
    """Dates of a whole column. The order of day and month is the one that makes a regular series."""
    texts = [as_text(cell) for cell in cells]
    if numbered := _numbered_quarters(texts) or _decimal_years(texts):
        return numbered
    by_kind = {is_quarter(text): text for text in texts}
    if len(by_kind) == 2:
        raise InputError(
            f"its dates mix quarters ({by_kind[True]}) and months ({by_kind[False]}). Spell all dates alike."
        )
    check_times(cells, daily)
    orders = (False, True) if day_first is None else (day_first,)
    readings = [[parse_date(cell, order) for cell in cells] for order in orders]
    valid = [[date for date in reading if date] for reading in readings if all(reading)]
    if not valid:
        best = min(readings, key=lambda reading: reading.count(None))
        fix = "Spell all dates alike." if day_first is None else "Check it, and `day_first`."
        raise InputError(f"the date '{cells[best.index(None)]}' does not fit the other dates. {fix}")
    if len(valid) == 2 and valid[0] != valid[1]:
        months = [len({(date.year, date.month) for date in reading}) for reading in valid]
        if daily or months[0] == months[1]:
            raise InputError(f"dates such as '{cells[-1]}' are ambiguous. Set `day_first` to true or false.")
        return valid[months.index(max(months))]
    return valid[0]


def regular_periods(dates: Sequence[datetime.date], gaps: bool = False) -> pd.PeriodIndex:
    """Months or quarters in the order of `dates`, which must have no repeat, and no gap unless `gaps`."""
    ordinals = [12 * (date.year - 1970) + date.month - 1 for date in dates]
    months = pd.PeriodIndex.from_ordinals(ordinals, freq="M", name="date")
    if months.has_duplicates:
        repeated = months[months.duplicated()][0]
        if len(set(dates)) > 1.5 * months.nunique():
            raise OtherFrequency(
                f"it has several days in {repeated}. For daily or weekly data set `average: true`."
            )
        raise InputError(f"the date {repeated} appears more than once. {REPEAT_ADVICE}")
    ordered = months.sort_values()
    steps = [(later - earlier).n for earlier, later in pairwise(ordered)]
    usual = Counter(steps).most_common(1)[0][0] if steps else 1
    if gaps and steps:
        usual = math.gcd(*steps)
    if usual not in (1, 3):
        raise OtherFrequency(f"its rows are {usual} months apart. Data must be monthly or quarterly.")
    for position, step in enumerate(steps):
        if step != usual and not gaps:
            earlier, later = ordered[position], ordered[position + 1]
            raise InputError(
                f"most rows are {'one month' if usual == 1 else 'one quarter'} apart, but {later} follows "
                f"{earlier}. Give every period a row, and each frequency a file of its own."
            )
    return months if usual == 1 else months.asfreq("Q")
