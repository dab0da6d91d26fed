"""Random tables, saved in random combinations of forms."""

import csv
import io
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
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


MONTH_NAMES = [
    "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    " ".join(f"M{month:02}" for month in range(1, 13)),
]
QUARTER_NAMES = ["Q1,Q2,Q3,Q4", "T1,T2,T3,T4", "I,II,III,IV", "1. Quartal,2. Quartal,3. Quartal,4. Quartal"]


def cells_of(frame):
    return [row[1:] for row in rows_of(frame)]


def parts_of(frame, pick):
    """The names of the parts of a year, and each row's place among them."""
    if frame.index.freqstr[0] == "M":
        return pick(MONTH_NAMES).split(), frame.index.month - 1
    return pick(QUARTER_NAMES).split(","), frame.index.quarter - 1


def long_form(frame, pick):
    rows = [
        [name, "Index", str(date), cell]
        for date, row in zip(frame.index, cells_of(frame))
        for name, cell in zip(frame, row)
    ]
    order = pick([(0, 1, 2, 3), (2, 0, 3, 1), (3, 2, 1, 0)])
    header = pick(
        [["geo", "unit", "TIME", "Value"], ["Land", "Einheit", "Zeit", "Wert"], ["id", "u", "date", "x"]]
    )
    return [[row[i] for i in order] for row in (header, *rows)]


def year_and_part(frame, pick):
    (names, places), order = parts_of(frame, pick), pick([1, -1])
    dates = [[year, names[place]][::order] for year, place in zip(frame.index.year, places)]
    header = pick([["", ""], ["Année", "Période"][::order]])
    return [[*header, *frame], *([*date, *row] for date, row in zip(dates, cells_of(frame)))]


def year_by_part(frame, pick):
    (names, places), rows = parts_of(frame, pick), {}
    for year, place, cells in zip(frame.index.year, places, cells_of(frame)):
        for name, cell in zip(frame, cells):
            rows.setdefault((name, year), [""] * len(names))[place] = cell
    return [["Series", "Year", *names, "Annual"], *([*key, *cells, "0.5"] for key, cells in rows.items())]


def described_and_annual(frame, pick):
    dated = [[str(date), *row] for date, row in zip(frame.index, cells_of(frame))]
    annual = [[year, *["0.5"] * frame.shape[1]] for year in (1898, 1899)]
    described = [
        [name, *["123"] * frame.shape[1]] for name in pick([["idBank"], ["No. Obs", "Collection Month"]])
    ]
    return [["", *frame], *described, *pick([annual + dated, dated + annual])]


def sideways(frame, pick):
    rows = [[name, "Index", "0.5", *cells] for name, cells in zip(frame, zip(*cells_of(frame)))]
    return [
        ["Country", "Unit", "1898", "1899", *map(str, frame.index)],
        *([*row[:3], *row[2:]] for row in rows),
    ]


def with_calendar(frame, pick):
    extra = pick(
        [frame.index.year, frame.index.strftime("%Y%m"), frame.index.year + (frame.index.month - 1) / 12]
    )
    return [
        ["date", "again", *frame],
        *([str(d), e, *row] for d, e, row in zip(frame.index, extra, cells_of(frame))),
    ]


@pytest.mark.parametrize(
    "layout", [long_form, year_and_part, year_by_part, described_and_annual, sideways, with_calendar]
)
@settings(QUICK, max_examples=25, phases=[Phase.generate])
@given(data=st.data(), seed=st.integers(0, 2**30))
def test_any_table_in_a_publishers_layout(path, layout, data, seed):
    def pick(options):
        return data.draw(st.sampled_from(options))

    rng = np.random.default_rng(seed)
    dates = pd.period_range(
        f"{rng.integers(1950, 2020)}-{rng.integers(1, 13)}",
        periods=rng.integers(14, 90),
        freq=pick("MQ"),
        name="date",
    )
    names = ["ip", "S&P 500", "é", "a, b"][: rng.integers(2, 5)]
    frame = pd.DataFrame(rng.normal(pick([0, 6, 2000]), 3, (len(dates), len(names))).round(2), dates, names)
    frame.iloc[rng.integers(1, len(dates) - 1), 0] = math.nan
    rows = layout(frame, pick)
    if pick([False, True]):
        pd.DataFrame(rows).replace("", None).to_excel(
            file := path.with_suffix(".xlsx"), header=False, index=False
        )
    else:
        file = write(path, rows, pick(",;\t"))
    assert_frame_equal(read_file(file), frame, check_exact=True)
