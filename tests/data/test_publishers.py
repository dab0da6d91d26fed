"""The publishers' layouts, on small files and on the real ones."""

import zipfile

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.publishers import READERS

FRED_MD = (
    "sasdate,RPI,S&P 500,VXOCLSx\nTransform:,5,6,1\n5/1/1999,4.9,10,20\n6/1/1999,5,11,21\n7/1/1999,5.1,,\n"
)
FRENCH = """This file was created using the 202512 CRSP database.
Missing data are indicated by -99.99 or -999.

  Average Value Weighted Returns -- Monthly
,Food ,Soda ,RF
192607,   0.56, -99.99, 0.22
192608, -60.59,   -999, 0.25
192609,   1.16,   2.00, 0.23

  Average Equal Weighted Returns -- Monthly
,Food ,Soda ,RF
192607,   9.00,   9.00, 9.00

Copyright 2025 Eugene F. Fama and Kenneth R. French
"""


def saved(folder, text, name="data.csv"):
    (folder / name).write_text(text, newline="\r\n", encoding="cp1252")
    return folder / name


@pytest.mark.parametrize("reader", ["fred", "plain"])
@pytest.mark.parametrize("empty_rows", [0, 1, 3])
def test_fred_md(tmp_path, reader, empty_rows):
    frame = READERS[reader](saved(tmp_path, FRED_MD + ",,,\n" * empty_rows))
    columns = {"RPI": [4.9, 5, 5.1], "S&P 500": [10, 11, np.nan], "VXOCLSx": [20, 21, np.nan]}
    assert_frame_equal(
        frame, pd.DataFrame(columns, pd.period_range("1999-05", "1999-07", freq="M", name="date"))
    )
    assert frame.attrs["codes"] == {"RPI": 5, "S&P 500": 6, "VXOCLSx": 1}


def test_groups_come_from_the_appendix_and_cover_retired_series(tmp_path):
    appendix = saved(tmp_path, "fred,description,group\nRPI,Real – income,1\n", "appendix.csv")
    groups = READERS["fred"](saved(tmp_path, FRED_MD), appendix).attrs["groups"]
    assert groups == {"RPI": "output", "VXOCLSx": "stock market"}


def test_fred_qd(tmp_path):
    text = "sasdate,GDPC1\nfactors,0\ntransform,5\nsasdate,GDPC1\n3/1/1959,3\n6/1/1959,4\n9/1/1959,5\n,\n"
    frame = READERS["fred"](saved(tmp_path, text))
    assert frame.GDPC1.rename(str).to_dict() == {"1959Q1": 3, "1959Q2": 4, "1959Q3": 5}
    assert frame.attrs["codes"] == {"GDPC1": 5}


@pytest.mark.parametrize(
    ("text", "message"),
    [(FRED_MD.replace("Transform:,5,6,1\n", ""), "no row of transformation"), ("<html></html>", "web page")],
)
def test_not_fred_md(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        READERS["fred"](saved(tmp_path, text, "2025-08.csv"))


def test_french_gives_its_first_table(tmp_path):
    with zipfile.ZipFile(tmp_path / "french.zip", "w") as archive:
        archive.writestr("Portfolios.CSV", FRENCH)
    other = saved(tmp_path, "Date,Food\n192608,7\n192609,8\n")
    frame = READERS["french"](industries=tmp_path / "french.zip", other_sort=other)
    assert str(frame.index[0]) == "1926-07"
    assert list(frame) == ["Food", "Soda", "RF", "Food (other_sort)"]
    expected = [[0.56, np.nan, 0.22, np.nan], [-60.59, np.nan, 0.25, 7], [1.16, 2, 0.23, 8]]
    np.testing.assert_array_equal(frame, expected)
    assert frame.attrs["codes"] == dict.fromkeys(["Food", "Soda", "Food (other_sort)"], "log_return")


@pytest.mark.parametrize(
    ("file", "options", "first", "last", "series"),
    [
        ("fred_md/2015-09.csv", {}, "1959-01", "2015-08", 134),
        ("fred_qd/2018-05.csv", {}, "1959Q1", "2018Q1", 247),
        ("abcf/DataSet.xlsx", {"last": "2015-04"}, "1960-07", "2015-04", 9),
        ("lmn/MacroTrends_Data_Download.csv", {}, "1915-01", "2020-06", 2),
        ("lmn/EPU_USA_Bakeretal2016.xlsx", {"sheet": "Components"}, "1985-01", "2018-04", 4),
        ("index/2018-02/MacroUncertaintyToCirculate.csv", {}, "1960-07", "2017-12", 3),
        ("index/2025-08/RealUncertaintyToCirculate.xlsx", {}, "1960-07", "2025-06", 3),
        ("ebp/2019.csv", {}, "1973-01", "2019-04", 3),
        ("gold/monthly.csv", {}, "1833-01", "2026-02", 1),
        ("vol/VIX_History.csv", {"average": True}, "1990-01", "2025-08", 4),
    ],
)
def test_real_files(mirror, file, options, first, last, series):
    frame = READERS["plain"](mirror / file, **options)
    assert (str(frame.index[0]), str(frame.index[-1]), frame.shape[1]) == (first, last, series)


def test_real_fred_md_agrees_with_pandas(mirror):
    frame = READERS["fred"](mirror / "fred_md/2026-02.csv", mirror / "fred_md/appendix.csv")
    raw = pd.read_csv(mirror / "fred_md/2026-02.csv", index_col=0)
    np.testing.assert_allclose(frame, raw.iloc[1:], rtol=1e-12)
    assert frame.attrs["codes"] == raw.iloc[0].to_dict()
    assert list(frame.attrs["groups"]) == list(raw)


def test_real_files_date_the_crash_of_1987(mirror):
    french = READERS["french"](factors=mirror / "french/F-F_Research_Data_Factors_CSV.zip")
    lmn = READERS["plain"](mirror / "lmn/Replication_data_Ludvigson.xlsx")
    vxo = READERS["plain"](mirror / "vol/VXOCLS.csv", average=True)
    assert lmn.S["1987-10"] == pytest.approx(-22.64, abs=0.005)
    assert str(french["Mkt-RF"]["1960":].idxmin()) == "1987-10"
    assert vxo.VXOCLS["1987-10"] == pytest.approx(58.2, abs=0.05)


def test_real_jln_files(mirror):
    macro = READERS["jln"](mirror / "jln2015/jlndata.mat", "macro")
    variances = READERS["jln_variances"](mirror / "jln2015/uncertainty_monthly.xls")
    assert (macro.shape[1], str(macro.index[-1])) == (132, "2011-12")
    assert variances.index.equals(pd.period_range("1960-07", "2011-12", freq="M"))
    assert str(variances.h1.idxmax()) == "2008-10"
