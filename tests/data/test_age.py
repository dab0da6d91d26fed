"""When a live file counts as old."""

from datetime import date

import pandas as pd
import pytest

from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.age import STALE_AFTER_MONTHS, age_warning
from uncertainty_shocks.data.download import Download
from uncertainty_shocks.data.sources import newest_month
from uncertainty_shocks.plan.config import shipped_datasets


@pytest.mark.parametrize(
    ("file", "period", "last_quiet_day", "first_warned_day"),
    [
        ("fred_md.csv", "2025-09", "2025-12-31", "2026-01-01"),
        ("french_factors.zip", "2025-09", "2026-01-31", "2026-02-01"),
        ("fred_qd.csv", "2025Q3", "2026-03-31", "2026-04-01"),
    ],
)
def test_the_limit_allows_for_the_publishers_lag(file, period, last_quiet_day, first_warned_day):
    period = pd.Period(period)
    newest = newest_month(pd.DataFrame({"x": [1, None]}, pd.PeriodIndex([period, period + 1])), "data")
    months = shipped_datasets()["latest"]["live_files"][f"latest/{file}"].get(
        "stale_after", STALE_AFTER_MONTHS
    )
    download = Download(f"latest/{file}", "", "", None)
    assert age_warning(download, newest, date.fromisoformat(last_quiet_day), months) is None
    assert isinstance(age_warning(download, newest, date.fromisoformat(first_warned_day), months), Warn)


def test_one_old_file_is_not_hidden_by_the_others_of_its_source():
    table = pd.DataFrame({"a": [1, 1], "b": [1, None]}, pd.period_range("2025-01", periods=2, freq="M"))
    table.attrs["groups"] = {"a": "factors", "b": "size and value"}
    assert [newest_month(table, role) for role in ("factors", "size_and_value")] == ["2025-02", "2025-01"]
