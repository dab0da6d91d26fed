"""Random tables, saved in random combinations of forms."""

import csv
import io
import math

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.numbers import SENTINELS
from uncertainty_shocks.data.table import read_file

QUICK = settings(derandomize=True, max_examples=80, deadline=None, database=None)
DAYS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m", "%b %Y", "%YM%m"]
# Prices near 2000 and five-digit counts can pass for dates.
VALUES = st.one_of(
    st.floats(-1e9, 1e9), st.floats(1900, 2100), st.integers(10_000, 99_999).map(float), st.just(math.nan)
).filter(lambda value: value not in SENTINELS)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("tables") / "data.csv"


@st.composite
def tables(draw):
    first = pd.Period(draw(st.dates(pd.Timestamp("1900").date(), pd.Timestamp("2025").date())), "M")
    dates = pd.period_range(first.asfreq(draw(st.sampled_from("MQ"))), periods=draw(st.integers(6, 16)))
    names = draw(st.lists(st.sampled_from(["ip", "S&P 500", "é", "a, b", "h=1"]), min_size=1, unique=True))
    # 0.25 shows the decimal mark, so that no table is in doubt.
    rest = st.lists(VALUES, min_size=len(dates) - 1, max_size=len(dates) - 1)
    return pd.DataFrame({name: [0.25, *draw(rest)] for name in names}, dates.rename("date"))


def rows_of(frame, spelling="%Y-%m-%d", mark=".", missing=""):
    return [
        [
            period.start_time.strftime(spelling),
            *(missing if math.isnan(value) else repr(value).replace(".", mark) for value in values),
        ]
        for period, values in zip(frame.index, frame.to_numpy().tolist())
    ]


def write(path, rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    path.write_bytes(text.getvalue().encode(encoding))
    return path


@QUICK
@given(frame=tables(), data=st.data())
def test_any_mix_of_forms_gives_the_table(path, frame, data):
    def pick(options):
        return data.draw(st.sampled_from(options))

    body = data.draw(st.permutations(rows_of(frame, pick(DAYS), pick(".,"), pick(["", ".", "NA", ":"]))))
    rows = [[pick(["date", "Monat"]), *frame], *body]
    if pick([False, True]):
        rows = [[*row[1:], row[0]] for row in rows]
    rows = [*pick([[], [["My data"], []]]), *rows, *pick([[], [[], ["Source: ECB"]]])]
    write(path, rows, pick(",;\t|"), pick(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    assert_frame_equal(read_file(path), frame, check_exact=True)


@QUICK
@given(frame=tables(), row=st.integers(1, 4), fault=st.sampled_from(["drop", "repeat", "text"]))
def test_any_damaged_row_is_refused(path, frame, row, fault):
    rows = rows_of(frame)
    rows[row : row + 1] = {"drop": [], "repeat": [rows[row]] * 2, "text": [[*rows[row][:-1], "1..2"]]}[fault]
    message = {"drop": "follows", "repeat": "more than once", "text": f"'1..2' at {frame.index[row]}"}[fault]
    with pytest.raises(InputError, match=message):
        read_file(write(path, [["date", *frame], *rows]))


PIECES = ["date", "Year", "Month", "OBS_VALUE", "Transform:", "x", "1999", "1999.25", "1,5", "3", "", '"']


@QUICK
@given(rows=st.lists(st.lists(st.sampled_from([*PIECES, *[f"1999-0{i}" for i in range(1, 7)]]), max_size=4)))
def test_a_jumble_gives_a_regular_table_or_a_message(path, rows):
    path.write_text("\n".join(";".join(row) for row in rows))
    try:
        frame = read_file(path)
    except InputError:
        return
    assert frame.index.equals(pd.period_range(frame.index[0], frame.index[-1]))
