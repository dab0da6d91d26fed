"""A fault or a real doubt gets a message with the place and the fix."""

import zipfile

import openpyxl
import pandas as pd
import pytest

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data import limits
from uncertainty_shocks.data.table import read_file

GOOD = "date,x,y\n1999-01,1.5,4\n1999-02,2.5,5\n1999-03,3.5,6\n1999-04,4.5,7\n"
FAULTS = {
    "empty": ("", "it is empty"),
    "header only": ("date,x\n", "no column of dates"),
    "no header": (GOOD.partition("\n")[2], "no row of column names"),
    "no numbers": ("date,x\n1999-01,a\n1999-02,b\n", "no column of numbers"),
    "web page": ("<!DOCTYPE html><html>Moved</html>", "web page"),
    "binary": ("\x89PNG\0\0\0\rIHDR", "damaged"),
    "text": (GOOD.replace("2.5", "about 2"), "'x' holds 'about 2' at 1999-02.*Correct"),
    "infinity": (GOOD.replace("2.5", "1e999"), "'x' holds '1e999' at 1999-02"),
    "two numbers": (GOOD.replace("2.5", "2 5"), "'2 5' at 1999-02"),
    "footnote mark": (GOOD.replace("2.5", "2.5²"), "'2.5²' at 1999-02"),
    "units in every cell": (GOOD.replace(".5", ".5bn"), "'1.5bn' at 1999-01"),
    "some percent signs": (GOOD.replace("2.5", "2.5%"), "'2.5%' at 1999-02 but '1.5' at 1999-01"),
    "both marks": ("date;x;y\n1999-01;1.5;1,5\n1999-02;2.5;2,5\n", "'y' holds '1,5'.*`decimal`"),
    "doubtful mark": ('date,x\n1999-01,"1,234"\n1999-02,5\n', "'1,234' are ambiguous.*`decimal`"),
    "split number": (GOOD.replace("2.5", "2,5"), "column 4 has no name.*1999-02"),
    "short row": (GOOD.replace("2.5", "").replace(",", " "), "1999-02 has 2 cells under 3 names"),
    "open quote": ('date,x,note\n1999-01,1,a\n1999-02,2,"b\n1999-03,3,c\n', "never closed"),
    "same name": (GOOD.replace("y", "x"), "two columns are named 'x'"),
    "repeated date": (GOOD.replace("-03", "-02"), "1999-02 appears more than once. Give each date one row"),
    "missing month": (GOOD.replace("-04", "-05"), "1999-05 follows 1999-03"),
    "bad date": (GOOD.replace("-04", "-13"), "after 1999-03 has '1999-13' in place of a date"),
    "bad first date": (GOOD.replace("1999-01", "1999-00"), "'1999-00' in place of a date"),
    "no date": (GOOD.replace("1999-04", ""), "after 1999-03 has no date"),
    "odd fraction": ("date,x\n1999.25,1\n1999.37,2\n1999.75,3\n", "'1999.37' is no month"),
    "fractions from the end": ("t,x\n1999.25,1\n1999.5,2\n1999.75,3\n2000,4\n", "dated by its end"),
    "months, then a quarter": (GOOD.replace("1999-04", "1999Q2"), "mix quarters .1999Q2. and months"),
    "annual": ("year,x\n1999,1\n2000,2\n2001,3\n", "12 months apart"),
    "quarters, then months": (
        "date,x\n1998-07,1\n1998-10,1\n1999-01,1\n1999-02,1\n",
        "1999-02 follows 1999-01",
    ),
    "daily": ("date,x\n1999-01-04,1\n1999-01-05,2\n1999-01-06,3\n", "`average: true`"),
    "both orders": ("date,x\n31/01/1999,1\n02/28/1999,2\n", "does not fit the other dates"),
    "UTC": ("date,x\n1998-12-31T23:00:00Z,1\n1999-01-31T23:00:00Z,2\n", "without the time of day"),
    "shifted table": (
        "date,x,date,y\n1999-01,1,2000-01,3\n1999-02,2,2000-02,4\n",
        "column 3 holds the date 2000-01 in the row of 1999-01",
    ),
    "stacked tables": (GOOD + "date,y,x\n1999-05,8,5.5\n", "second header.*1999-04"),
    "bad code": (GOOD.replace("y\n", "y\nTransform:,5,9\n"), "'y' has the transformation code '9'"),
    "SDMX repeat": ("TIME_PERIOD,OBS_VALUE\n1999-01,1\n1999-01,2\n", "two values at 1999-01"),
}


@pytest.fixture
def path(tmp_path):
    (tmp_path / "data.csv").write_text(GOOD)
    return tmp_path / "data.csv"


def workbook(folder, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        page = book.create_sheet(name)
        for line in text.splitlines():
            page.append(line.split(","))
    book.save(folder / "data.xlsx")
    return folder / "data.xlsx"


@pytest.mark.parametrize("fault", FAULTS)
def test_faults(path, fault):
    text, message = FAULTS[fault]
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_file(path)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("01/01/1999,1\n01/02/1999,2", "ambiguous.*`day_first`"),
        ("1999-01-04,1\n1999-01-04,2", "01-04 appears"),
    ],
)
def test_daily_faults(path, rows, message):
    path.write_text(f"date,x\n{rows}")
    with pytest.raises(InputError, match=message):
        read_file(path, average=True)


@pytest.mark.parametrize("error", ["#DIV/0!", "#REF!", "#VALUE!"])
def test_excel_error_is_not_a_missing_value(tmp_path, error):
    with pytest.raises(InputError, match=f"'x' holds '{error}' at 1999-02"):
        read_file(workbook(tmp_path, data=GOOD.replace("2.5", error)))


def test_missing_sheet(tmp_path, path):
    with pytest.raises(InputError, match=r"no sheet 'montly'.*'Monthly'"):
        read_file(workbook(tmp_path, Monthly=GOOD), sheet="montly")
    with pytest.raises(InputError, match="`sheet` applies to workbooks"):
        read_file(path, sheet="Monthly")


def test_data_with_unknown_dates_are_not_passed_over(tmp_path):
    path = workbook(tmp_path, new="t,x\n" + "".join(f"obs {i},{i}\n" for i in range(20)), old=GOOD)
    with pytest.raises(InputError, match="in the sheet 'new', it has no column of dates"):
        read_file(path)


@pytest.mark.parametrize("suffix", ["xlsx", "parquet", "dta"])
def test_file_cut_short(tmp_path, suffix):
    path = tmp_path / f"data.{suffix}"
    writer = {"xlsx": "to_excel", "parquet": "to_parquet", "dta": "to_stata"}[suffix]
    getattr(pd.DataFrame({"x": range(9)}), writer)(path)
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(InputError, match="damaged"):
        read_file(path)


def test_too_many_bytes(path):
    with path.open("r+b") as stream:
        stream.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InputError, match="the limit is 100 MB"):
        read_file(path)


def test_too_many_cells(path):
    path.write_text(("1999-01" + ",1" * 100 + "\n") * (limits.MOST_CELLS // 100))
    with pytest.raises(InputError, match="more than 5,000,000 cells"):
        read_file(path)


def test_limits_hold_inside_archives(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS", 10)
    with pytest.raises(InputError, match="more than 10 cells"):
        read_file(workbook(tmp_path, data=GOOD))
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 10)
    with zipfile.ZipFile(tmp_path / "data.zip", "w") as archive:
        archive.writestr("data.csv", GOOD)
    with pytest.raises(InputError, match="unpacks to"):
        read_file(tmp_path / "data.zip")
