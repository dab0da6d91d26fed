"""Files as statistical offices and replication archives publish them."""

import bz2
import gzip
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.io import savemat

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.notes import warnings_among
from uncertainty_shocks.data import limits
from uncertainty_shocks.data.layouts import long_text
from uncertainty_shocks.data.table import read_file

CASES = Path(__file__).parents[1] / "cases"
KEYS = {
    "na-formula": {"average": True},
    "thousands-point": {"decimal": ","},
    "utc-east": {"timezone": "Asia/Tokyo"},
}
MONTHS = pd.period_range("2001-01", periods=30, freq="M", name="date")
DATA = pd.DataFrame(np.random.default_rng(0).normal(50, 2, (30, 2)).round(2), MONTHS, ["a", "b"])


def case(name):
    return next(path for path in CASES.glob(f"{name}.*") if "expected" not in path.name)


def warnings_of(frame):
    return " ".join(warnings_among(frame.attrs["notes"]))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "data.csv"


@pytest.mark.parametrize("name", sorted(path.name.split(".")[0] for path in CASES.glob("*.expected.csv")))
def test_each_case_gives_its_values_and_no_warning(name):
    expected = pd.read_csv(CASES / f"{name}.expected.csv", index_col="date", parse_dates=True)
    frame = read_file(case(name), **KEYS.get(name, {}))
    np.testing.assert_allclose(frame, expected)
    assert list(frame.index.to_timestamp()) == list(expected.index) and not warnings_of(frame)
    assert frame.attrs["notes"] or name in KEYS


@pytest.mark.parametrize(
    ("name", "keys", "message"),
    [
        ("thousands-point", {}, "'1.020' at 2001-01.*`decimal`"),
        ("utc-east", {}, "`timezone`"),
        ("utc-east", {"timezone": "Tokio"}, "cannot be 'Tokio'"),
        ("long-form", {"timezone": "UTC"}, "these have none"),
        ("long-form", {"select": {"LOCATION": "AAB"}}, "no row whose LOCATION is 'AAB'"),
        ("long-form", {"select": {"LOCATON": "AAA"}}, "no column 'LOCATON'.*LOCATION"),
        ("long-form", {"frequency": "quarterly"}, "only monthly rows"),
        ("long-form", {"table": 2}, "it has 1"),
        ("later-sheet", {"sheet": "annual"}, "12 months apart"),
        ("na-formula", {}, "`average: true`"),
    ],
)
def test_a_doubt_or_an_idle_key_is_named(name, keys, message):
    with pytest.raises(InputError, match=message):
        read_file(case(name), **keys)


def test_keys_choose_rows():
    assert read_file(case("several-frequencies"), frequency="quarterly").loc["2001Q2"].tolist() == [
        52.4,
        50.1,
    ]
    one = read_file(case("long-form"), select={"country": "bbbland"})
    assert list(one) == ["Value"] and one["Value"].equals(read_file(case("long-form"))["BBB"])
    assert list(read_file(case("year-by-month"), sheet="Hours")) == ["Hours"]


def test_tables_below_one_another(path):
    first, second = (table.to_csv(index_label="") for table in (DATA, DATA + 1))
    path.write_text(f"Value weighted\n{first}\nEqual weighted\n{second}\nAnnual\n,a,b\n2001,1,2\n2002,3,4\n")
    assert "2 (Equal weighted)" in read_file(path).attrs["notes"][0]
    pd.testing.assert_frame_equal(read_file(path), DATA)
    pd.testing.assert_frame_equal(read_file(path, table=2), DATA + 1)


def test_merged_cells_above_the_names(path):
    path.write_text(",US,,UK,\ndate,a,b,a,b\n" + pd.concat([DATA, DATA + 1], axis=1).to_csv(header=False))
    assert list(read_file(path)) == ["US a", "US b", "UK a", "UK b"]


def test_a_panel_with_several_values_a_row_and_a_country_with_gaps(path):
    rows = pd.concat({"DE": DATA, "FR": DATA + 1}, names=["country"]).drop(MONTHS[5], level="date")
    rows.to_csv(path)
    frame = read_file(path)
    assert list(frame) == ["DE_a", "DE_b", "FR_a", "FR_b"] and frame.loc[MONTHS[5]].isna().all()
    assert frame["FR_b"].iloc[-1] == DATA["b"].iloc[-1] + 1


def test_series_that_share_no_date_are_not_spliced_in_silence(path):
    DATA["a"].rename("value").to_frame().assign(geo=["DE"] * 15 + ["FR"] * 15)[["geo", "value"]].to_csv(path)
    assert "geo changes from DE to FR" in warnings_of(read_file(path))


@pytest.mark.parametrize("code", [0, -1, 999, 9999, -99, 1234])
def test_a_repeated_extreme_gives_a_warning_that_the_key_settles(path, code):
    data = (DATA / 10 + 40).round(2)
    data.iloc[[3, 9], 0] = code
    data.to_csv(path)
    assert f"`missing: [{code}]`" in warnings_of(read_file(path)) and not warnings_of(
        read_file(path, missing=[])
    )
    pd.testing.assert_frame_equal(read_file(path, missing=[code]), data.mask(data == code))


def test_dummies_counts_and_a_floor_at_zero_are_no_codes(path):
    count = np.random.default_rng(0).poisson(4, 30)
    DATA.assign(dummy=[0] * 28 + [1] * 2, count=count, rate=np.maximum(np.arange(30) / 4 - 2, 0)).to_csv(path)
    assert read_file(path).attrs["notes"] == []


def test_a_users_text_code_and_the_usual_ones_together(path):
    path.write_text(
        DATA.to_csv().replace(str(DATA.iloc[4, 0]), "x").replace(str(DATA.iloc[6, 1]), "8.988e307")
    )
    with pytest.raises(InputError, match="`missing`"):
        read_file(path)
    assert read_file(path, missing=["x"]).isna().sum().tolist() == [1, 1]


def test_thousands_that_a_spreadsheet_has_already_misread(path):
    level = 1000 + 10 * (DATA["a"] - 50).round()
    DATA.assign(a=level.where(level < 1000, level / 1000)).to_csv(path)
    assert "lost a mark for thousands" in warnings_of(read_file(path))


@pytest.mark.parametrize("zone", ["Asia/Kolkata", "Europe/London", "Australia/Sydney"])
def test_midnights_that_were_written_in_utc(tmp_path, zone):
    path = tmp_path / "data.parquet"
    DATA.to_timestamp().tz_localize(zone).tz_convert("UTC").to_parquet(path)
    with pytest.raises(InputError, match="`timezone`"):
        read_file(path)
    pd.testing.assert_frame_equal(read_file(path, timezone=zone), DATA)


def test_trading_days_show_whether_they_are_shifted(path):
    days = pd.Series(np.arange(60.0), pd.bdate_range("2001-01-01", periods=60, name="date"), name="a")
    days.tz_localize("UTC").shift(freq="870min").to_csv(path)
    assert read_file(path, average=True)["a"].iloc[0] == 11
    days.tz_localize("Asia/Tokyo").tz_convert("UTC").to_csv(path)
    with pytest.raises(InputError, match="`timezone`"):
        read_file(path, average=True)


@pytest.mark.parametrize(
    ("formula", "saved", "expected", "warns"),
    [
        ("=NA()", ["0", "0"], [np.nan, np.nan], False),
        ("=C2*2", ["0", "0"], [np.nan, np.nan], True),
        ("=C2*2", ["", ""], [np.nan, np.nan], True),
        ("=C2*2", ["0", "7"], [0, 7], False),
    ],
)
def test_a_formula_without_a_real_value_is_missing(tmp_path, formula, saved, expected, warns):
    book, values = openpyxl.Workbook(), iter(saved)
    for row in [["date", "a", "b"], *([f"2001-0{i}", formula if i < 3 else i, 1.5] for i in range(1, 6))]:
        book.active.append(row)
    book.save(tmp_path / "plain.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
        zipfile.ZipFile(tmp_path / "data.xlsx", "w") as copy,
    ):
        for name in plain.namelist():
            text = plain.read(name).decode()
            copy.writestr(name, re.sub(r"</f><v ?(/>|></v>)", lambda _: f"</f><v>{next(values)}</v>", text))
    frame = read_file(tmp_path / "data.xlsx")
    np.testing.assert_array_equal(frame["a"], [*expected, 3, 4, 5])
    assert ("B2, B3 seem never to have been calculated" in warnings_of(frame)) == warns and not list(values)


NAMES = np.array(["a", "b"], dtype=object)
FRACTIONS = (MONTHS.year + (MONTHS.month - 1) / 12).to_numpy()


@pytest.mark.parametrize(
    "variables",
    [
        {"data": DATA.to_numpy(), "names": NAMES, "time": FRACTIONS, "lags": 4},
        {"X": {"values": DATA.to_numpy(), "labels": ["a", "b"], "dates": list(MONTHS.strftime("%Ym%m"))}},
        {"t": [day.toordinal() + 366 for day in MONTHS.to_timestamp()], "a": DATA["a"], "b": DATA["b"]},
        {"data": DATA.to_numpy(), "names": NAMES, "ym": np.column_stack([MONTHS.year, MONTHS.month])},
        {"data": np.column_stack([FRACTIONS, DATA]), "names": NAMES},
        {"raw": np.array([["date", *DATA], *DATA.rename(index=str).itertuples()], dtype=object)},
    ],
)
def test_matlab_files(tmp_path, variables):
    savemat(
        tmp_path / "d.mat", {k: v.to_numpy() if isinstance(v, pd.Series) else v for k, v in variables.items()}
    )
    pd.testing.assert_frame_equal(read_file(tmp_path / "d.mat"), DATA)


def test_a_matlab_file_without_a_table_says_what_it_holds(tmp_path):
    savemat(tmp_path / "d.mat", {"Y": DATA.to_numpy()})
    with pytest.raises(InputError, match=r"It holds Y \(30 × 2 numbers\)"):
        read_file(tmp_path / "d.mat")


def test_the_limit_holds_for_packed_files(tmp_path, path, monkeypatch):
    savemat(tmp_path / "d.mat", {"Y": np.zeros(10_000)}, do_compression=True)
    path.write_bytes(bz2.compress(DATA.to_csv().encode()))
    pd.testing.assert_frame_equal(read_file(path), DATA)
    path.write_bytes(gzip.compress(DATA.to_csv().encode())[:-20])
    with pytest.raises(InputError, match="damaged"):
        read_file(path)
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 100)
    path.write_bytes(gzip.compress(DATA.to_csv().encode()))
    for file in path, tmp_path / "d.mat":
        with pytest.raises(InputError, match="unpacks to"):
            read_file(file)


@pytest.mark.parametrize(
    "keys", [{}, {"select": {"unit": "u1"}}, {"frequency": "quarterly"}, {"missing": ["?"]}]
)
@pytest.mark.parametrize(
    ("separator", "mark", "odd"), [(",", ".", "NA"), (";", ",", "1,5 p"), ("\t", ".", "-999")]
)
def test_the_fast_way_through_a_long_file_gives_the_same_table(path, monkeypatch, keys, separator, mark, odd):
    dates = [*map(str, MONTHS), *map(str, MONTHS.asfreq("Q").unique()), "2001", "2002"]
    rows = pd.MultiIndex.from_product(
        [["DE", " FR"], ["u1", "u2"], dates], names=["geo", "unit", "date"]
    ).to_frame()
    values = [f"{value:.2f}".replace(".", mark) for value in np.random.default_rng(0).normal(size=len(rows))]
    values[50], values[60] = odd, "?" if "missing" in keys else ""
    rows.assign(value=values, flag="").to_csv(path, sep=separator, index=False)
    slow, taken, fast = read_file(path, **keys), [], long_text.widened
    monkeypatch.setattr(long_text, "FEWEST_CHARACTERS", 0)
    monkeypatch.setattr(long_text, "widened", lambda *arguments: taken.append(1) or fast(*arguments))
    frame = read_file(path, **keys)
    pd.testing.assert_frame_equal(frame, slow, check_exact=True)
    assert taken and slow.notna().sum().min() > 5


def test_years_and_months_written_as_floats_are_joined(path):
    DATA.assign(year=1.0 * MONTHS.year, month=1.0 * MONTHS.month).to_csv(path, index=False)
    pd.testing.assert_frame_equal(read_file(path), DATA)


def test_a_closing_total_does_not_hide_a_table_of_years_by_months(path):
    wide = pd.DataFrame(DATA["a"].to_numpy()[:24].reshape(2, 12), [2001, 2002], MONTHS[:12].strftime("%b"))
    pd.concat([wide, wide.sum().to_frame("Total").T]).to_csv(path, index_label="Year")
    np.testing.assert_allclose(read_file(path).squeeze(), DATA["a"][:24])


def test_a_label_in_another_case_does_not_split_a_series(path):
    long = DATA.reset_index().melt("date").assign(unit="Index")[["unit", "variable", "date", "value"]]
    long.loc[[3, 40], "unit"] = ["INDEX", "Index."]
    long.to_csv(path, index=False)
    pd.testing.assert_frame_equal(read_file(path), DATA)
