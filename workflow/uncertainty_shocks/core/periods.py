"""Dates as the config writes them: `1999-01` or `1999Q1`."""

import datetime
import re

MONTH = re.compile(r"(\d{4})(?:[-:/]|M)(\d{1,2})(?:-\d{1,2})?|(\d{4})(\d{2})", flags=re.IGNORECASE)
QUARTER = re.compile(r"(\d{4})[-: ]?Q([1-4])", flags=re.IGNORECASE)
# YAML reads 1960:07 in base 60. No real date written as 196007 falls in this range.
BASE_60 = range(1700 * 60, 2200 * 60)


def normalise_period(value: object) -> str | None:
    """The standard spelling of a month or quarter, or None if `value` is neither."""
    if isinstance(value, datetime.date):
        return f"{value.year}-{value.month:02}"
    if isinstance(value, int) and value in BASE_60:
        value = "{}-{}".format(*divmod(value, 60))
    text = str(value).strip()
    if match := QUARTER.fullmatch(text):
        return f"{match[1]}Q{match[2]}"
    if match := MONTH.fullmatch(text):
        year, month = (int(group) for group in match.groups() if group)
        if 1 <= month <= 12 and 1700 <= year < 2200:
            return f"{year}-{month:02}"
    return None
