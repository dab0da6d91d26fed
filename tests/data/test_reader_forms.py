"""Every way of saving one table gives that table."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from uncertainty_shocks.data.table import read_file

IP = [1200.5 + 10.25 * i for i in range(15)]
RATE = [-0.75 + 0.25 * i for i in range(15)]
MONTHS = pd.period_range("1960-07", periods=15, freq="M", name="date")
QUARTERS = pd.period_range("1960Q3", periods=15, freq="Q", name="date")
CLEAN = pd.DataFrame({"ip": IP, "Zürich": RATE}, MONTHS)


def table(header="date,ip,Zürich", row="{d},{a},{b}", periods=MONTHS, date=str):
    rows = [row.format(d=date(p), p=p, a=a, b=b) for p, a, b in zip(periods, IP, RATE)]
    return "\n".join([header, *rows]) + "\n"


def saved(folder, content, name="data.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def workbook(folder, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        page.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            page.append(row)
    book.save(folder / "data.xlsx")
    return folder / "data.xlsx"


def cells(date=lambda p: p.start_time, scale=1):
    return [["date", "ip", "Zürich"], *([date(p), scale * a, b] for p, a, b in zip(MONTHS, IP, RATE))]


def serial(period):
    return (period.start_time.date() - datetime.date(1899, 12, 30)).days


HEAD, *BODY = table().splitlines(keepends=True)
FORMS = {
    "clean": table(),
    **{name: table().encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "CRLF": table().replace("\n", "\r\n"),
    "CR": table().replace("\n", "\r"),
    **{f"separator {s!r}": table().replace(",", s) for s in ("\t", ";", "|", "   ", " , ")},
    **{f"decimal commas, {s!r}": table().replace(",", s).replace(".", ",") for s in "\t; "},
    "quoted decimal commas": table(row='{d},"{a}","{b}"').replace(".", ","),
    "thousands": table(row='{d},"{a:,}",{b}'),
    "thousands by points": table("date;ip;Zürich", "{d};{a:,};{b}").translate(str.maketrans(".,", ",.")),
    "thousands by spaces": table(row="{d},{a:_},{b}").replace("_", "\u202f"),
    "exponents": table(row="{d},{a:.8E},{b}"),
    "percent and currency": table(row="{d},${a},{b}%"),
    "minus sign": table().replace(",-", ",−"),
    "brackets": table().replace("-0.75", "(0.75)").replace("-0.5", "0.5-"),
    "flags": table(row="{d},{a} p,{b} (e)"),
    "columns of flags": table("date,ip,flag,Zürich,flag", "{d},{a},p,{b},e"),
    "semicolons in comments": table("date,ip,Zürich,comment", "{d},{a},{b},final; adjusted"),
    "title and notes": f"Euro area\nSource:,ECB,SDW\n2024-01-05\n\n{table()}\nNote: adjusted\n",
    "empty rows": HEAD + ",,\n" + "\n".join(BODY) + ",,\n,,\n",
    "units": table("date,ip,Zürich\n,index,-"),
    "group names": table(",Real,\ndate,ip,Zürich"),
    "Federal Reserve": table("Series Description,Output,Rate\nMultiplier:,1,1\nTime Period,ip,Zürich"),
    "total": table() + "Total,5,6\n",
    "repeated header": "".join([HEAD, *BODY[:5], HEAD, *BODY[5:]]),
    "newest first": "".join([HEAD, *BODY[::-1]]),
    "spaces in names": table(" DATE , ip ,\u00a0Zürich"),
    "date last": table("ip,Zürich,when", "{a},{b},{d}"),
    "year fraction last": table("ip,Zürich,t", "{a},{b},{d}", date=lambda p: p.year + (p.month - 1) / 12),
    "row numbers": table(",date,ip,Zürich", "{p.ordinal},{d},{a},{b}"),
    "unnamed dates": table(",ip,Zürich"),
    "year and month": table("Year,Month,ip,Zürich", "{p.year},{p.month},{a},{b}"),
    "year and month name": table("Year,Month,ip,Zürich", "{d},{a},{b}", date=lambda p: p.strftime("%Y,%B")),
    "year, month and day": table("year,month,day,ip,Zürich", "{p.year},{p.month},28,{a},{b}"),
    "year given once": table(
        "Year,Month,ip,Zürich",
        "{d},{p.month},{a},{b}",
        date=lambda p: p.year if p.month == 1 or p == MONTHS[0] else "",
    ),
    "BLS": table("Year,Period,ip,Zürich", "{p.year},M{p.month:02},{a},{b}"),
    "ECB portal": table("DATE,TIME PERIOD,ip,Zürich", date=lambda p: p.strftime("%Y-%m-28,%Y%b")),
    "aligned tables": table("date,ip,,date,Zürich", "{d},{a},,{d},{b}"),
    "dates along a row": CLEAN.T.to_csv(sep="\t", float_format="%g p") + "\nSpecial value\n",
    "SDMX": "DATAFLOW,LAST UPDATE,item,TIME_PERIOD,OBS_VALUE,OBS_FLAG,DECIMALS\n"
    + "".join(
        f"ESTAT:X(1.0),05/01/24 11:00:00,{n},{p},{v},p,2\n" for n in CLEAN for p, v in CLEAN[n].items()
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_text_forms(tmp_path, form):
    assert_frame_equal(read_file(saved(tmp_path, FORMS[form])), CLEAN)


GERMAN = ["Jan", "Feb", "Mär", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez"]
PATTERNS = "%Y%m %YM%m %Y:%m %b-%y %b%Y %Y%m%d %d/%m/%Y %m/%d/%Y %d.%m.%y %d%b%Y %Y-%m-%dT00:00:00Z %Y.%m"
MONTH_SPELLINGS = {
    **{pattern: lambda p, f=pattern: p.start_time.strftime(f) for pattern in PATTERNS.split()},
    "1960-7": lambda p: f"{p.year}-{p.month}",
    "7/1960": lambda p: f"{p.month}/{p.year}",
    "1960m7": lambda p: f"{p.year}m{p.month}",
    "1960.7": lambda p: f"{p.year}.{p.month}",
    "October as 1960.1": lambda p: round(p.year + p.month / 100, 2),
    "month end": lambda p: p.end_time.strftime("%d/%m/%Y"),
    "German": lambda p: f"{GERMAN[p.month - 1]} {p.year}",
    "serial": serial,
    "rounded fraction": lambda p: round(p.year + (p.month - 1) / 12, 2),
    "mid-month fraction": lambda p: round(p.year + (p.month - 0.5) / 12, 3),
}
QUARTER_SPELLINGS = {
    **{
        pattern: lambda p, f=pattern: p.strftime(f)
        for pattern in ("%YQ%q", "%Y-Q%q", "Q%q %Y", "%qQ%y", "%Y:%q", "%Y:0%q", "%Y.%q", "%Y%q")
    },
    "first month": lambda p: p.start_time.date(),
    "last month": lambda p: p.asfreq("M", "end"),
    "last day": lambda p: p.end_time.date(),
    "day first": lambda p: p.start_time.strftime("%d/%m/%Y"),
    "fraction": lambda p: f"{p.year + (p.quarter - 1) / 4:g}",
    "numerals": lambda p: f"{p.year} {['I', 'II', 'III', 'IV'][p.quarter - 1]}",
}


@pytest.mark.parametrize("spelling", MONTH_SPELLINGS)
def test_months(tmp_path, spelling):
    assert_frame_equal(read_file(saved(tmp_path, table(date=MONTH_SPELLINGS[spelling]))), CLEAN)


@pytest.mark.parametrize("spelling", QUARTER_SPELLINGS)
def test_quarters(tmp_path, spelling):
    text = table(periods=QUARTERS, date=QUARTER_SPELLINGS[spelling])
    assert_frame_equal(read_file(saved(tmp_path, text)), CLEAN.set_axis(QUARTERS))


def test_year_and_quarter(tmp_path):
    text = table("Year,Quarter,ip,Zürich", "{p.year},Q{p.quarter},{a},{b}", QUARTERS)
    assert_frame_equal(read_file(saved(tmp_path, text)), CLEAN.set_axis(QUARTERS))


@pytest.mark.parametrize("code", ["", ".", "..", ":", ": c", "-", "–", "NA", "n/a", "NaN", "#N/A", "-999"])
def test_missing_values(tmp_path, code):
    read = read_file(saved(tmp_path, table().replace(",0.25\n", f",{code}\n")))
    assert_frame_equal(read, CLEAN.replace(0.25, np.nan))


def test_minus_999_among_its_like_is_a_number(tmp_path):
    assert read_file(saved(tmp_path, "date,x\n1999-01,-999\n1999-02,-870\n")).x.tolist() == [-999, -870]


def test_five_digit_counts_are_not_the_dates(tmp_path):
    read = read_file(saved(tmp_path, "jobs,when\n36161,1960-07\n36192,1960-08\n36220,1960-09\n"))
    assert read.jobs.to_dict() == dict(zip(MONTHS, [36161, 36192, 36220]))


def test_a_row_of_start_dates_does_not_turn_the_table(tmp_path):
    text = "date,a,b,c\nStart,1960-07,1960-08,1960-09\n196007,1,,\n196008,2,3,\n196009,4,5,6\n"
    assert read_file(saved(tmp_path, text)).a.tolist() == [1, 2, 4]


def test_one_series_under_a_title(tmp_path):
    text = table("Source,Bundesbank\nMonat,ip\nUnit,index", "{d},{a}")
    assert_frame_equal(read_file(saved(tmp_path, text)), CLEAN[["ip"]])


@pytest.mark.parametrize("date", [lambda p: p.start_time, serial, str, lambda p: 100 * p.year + p.month])
def test_workbook(tmp_path, date):
    assert_frame_equal(read_file(workbook(tmp_path, data=cells(date))), CLEAN)


def test_choice_of_sheet(tmp_path):
    path = workbook(tmp_path, notes=[["Read me"]], hidden=cells(scale=3), data=cells(), Other=cells(scale=2))
    assert_frame_equal(read_file(path), CLEAN)
    assert read_file(path, sheet="other").ip.tolist() == [2 * value for value in IP]


def test_content_counts_and_not_the_extension(tmp_path):
    assert_frame_equal(read_file(saved(tmp_path, table(), "text.xls")), CLEAN)
    assert_frame_equal(read_file(workbook(tmp_path, data=cells()).rename(tmp_path / "book.csv")), CLEAN)


def test_zip_from_fred(tmp_path):
    with zipfile.ZipFile(tmp_path / "fredgraph.zip", "w") as archive:
        archive.writestr("README.txt", "Federal Reserve Economic Data")
        archive.writestr("monthly.csv", table())
        archive.writestr("quarterly.csv", table(periods=QUARTERS))
    assert_frame_equal(read_file(tmp_path / "fredgraph.zip"), CLEAN)
    assert_frame_equal(read_file(tmp_path / "fredgraph.zip", sheet="quarterly.csv"), CLEAN.set_axis(QUARTERS))


@pytest.mark.parametrize("frame", [CLEAN, CLEAN.to_timestamp(), CLEAN.to_timestamp().reset_index()])
def test_parquet(tmp_path, frame):
    frame.to_parquet(tmp_path / "data.parquet")
    assert_frame_equal(read_file(tmp_path / "data.parquet"), CLEAN)


@pytest.mark.parametrize(("periods", "unit"), [(MONTHS, "tm"), (QUARTERS, "tq")])
def test_stata(tmp_path, periods, unit):
    frame = pd.DataFrame({"x": [np.nan, *[1.1] * 14]}, periods)
    frame.astype("float32").to_timestamp().to_stata(tmp_path / "data.dta", convert_dates={"date": unit})
    assert_frame_equal(read_file(tmp_path / "data.dta"), frame, check_exact=True)


def test_daily_data_are_averaged_over_the_days_with_a_value(tmp_path):
    text = "DATE,VIX\n1999-01-04,10\n1999-01-05,.\n1999-01-29,20\n1999-02-01,7\n"
    assert read_file(saved(tmp_path, text), average=True).VIX.tolist() == [15, 7]


@pytest.mark.parametrize(("decimal", "value"), [(".", 1.234), (",", 1234)])
def test_decimal_settles_a_doubt(tmp_path, decimal, value):
    assert (
        read_file(saved(tmp_path, "date;x\n1999-01;1.234\n1999-02;5\n"), decimal=decimal).x.iloc[0] == value
    )


@pytest.mark.parametrize(("day_first", "means"), [(True, [1, 3]), (False, [2])])
def test_day_first_settles_a_doubt(tmp_path, day_first, means):
    path = saved(tmp_path, "date,x\n01/01/1999,1\n01/02/1999,3\n")
    assert read_file(path, average=True, day_first=day_first).x.tolist() == means
