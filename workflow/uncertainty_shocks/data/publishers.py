"""Readers for the publishers' layouts.

Each returns series by period. A panel also carries `attrs["codes"]`, the transformation that makes each
series stationary, and `attrs["groups"]`.
"""

import csv
from collections.abc import Callable, Sequence
from itertools import dropwhile, takewhile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.cells import read_sheets, read_text, split_text
from uncertainty_shocks.data.table import FRED_GROUPS, read_file, table_from_grid
from uncertainty_shocks.data.vintages import interpolate_holes, other_names

# Series that left FRED-MD before the appendix was written take the group of their successor or subject.
RETIRED_SERIES = {
    1: ["NAPMPI"],
    2: ["NAPMEI"],
    4: ["NAPM", "NAPMNOI", "NAPMSDI", "NAPMII"],
    5: ["AMBSL", "MZMSL"],
    6: ["TWEXMMTH"],
    7: ["PPIFGS", "PPIFCG", "PPIITM", "PPICRM", "NAPMPRI", "CUUR0000SAD", "CUUR0000SA0L2"],
    8: ["VXOCLSx"],
}
FRENCH_MISSING = [-99.99, -999.0]
JLN_MACRO_COLUMNS = 132
JLN_UNUSED_COLUMNS = range(137, 147)


def read_fred(data: Path, appendix: Path | None = None, interpolate: Sequence[str] = ()) -> pd.DataFrame:
    """FRED-MD or FRED-QD: rows of codes under the header, and possibly empty rows at the end."""
    frame = read_file(data)
    if "codes" not in frame.attrs:
        raise InputError(
            "it has no row of transformation codes under its header, as FRED-MD has. Set `layout: plain`."
        )
    frame.attrs.setdefault("groups", {})
    frame.attrs |= {"other_names": other_names(frame), "interpolated": interpolate_holes(frame, interpolate)}
    if appendix:
        groups = {name: group for group, names in RETIRED_SERIES.items() for name in names}
        groups |= {row["fred"]: int(row["group"]) for row in csv.DictReader(read_text(appendix).splitlines())}
        frame.attrs["groups"] = {name: FRED_GROUPS[groups[name]] for name in frame if name in groups}
    return frame


def read_french(**files: Path) -> pd.DataFrame:
    """Kenneth French's files, by group: the first table of each, which holds monthly returns in percent."""
    tables = []
    groups: dict[str, str] = {}
    for group, path in files.items():
        lines = dropwhile(lambda line: not line.startswith((",", "Date,")), read_text(path).splitlines())
        table = table_from_grid(*split_text("\n".join(takewhile(str.strip, lines))), decimal=".")
        # The size and book-to-market sorts reuse each other's names.
        table = table.rename(columns={name: f"{name} ({group})" for name in table if name in groups})
        groups |= dict.fromkeys(table.columns, group.replace("_", " "))
        tables.append(table.mask(table.isin(FRENCH_MISSING)))
    return _returns(pd.concat(tables, axis=1).sort_index(), groups)


def read_linearmodels_french(data: Path) -> pd.DataFrame:
    """The copy of French's returns in the package linearmodels, which holds fractions."""
    frame = pd.read_csv(data, compression="bz2")
    frame.index = pd.DatetimeIndex(frame.pop("dates")).to_period("M").rename("date")
    frame = 100 * frame.rename(columns={"MktRF": "Mkt-RF"})

    def group(name: str) -> str:
        if name[1].isdigit():
            return "size and value" if name[2] == "V" else "size and momentum"
        return "factors" if name in ("Mkt-RF", "SMB", "HML", "Mom", "RF") else "industries"

    return _returns(frame, {name: group(name) for name in frame})


def _returns(frame: pd.DataFrame, groups: dict[str, str]) -> pd.DataFrame:
    # The risk-free rate is a yield, not a risky return: with no code it stays out of index panels.
    frame.attrs = {"codes": {name: "log_return" for name in frame if name != "RF"}, "groups": groups}
    return frame


def read_jln(data: Path, part: str) -> pd.DataFrame:
    """The `macro` or `financial` columns of JLN's jlndata.mat, which are stationary already."""
    from scipy.io import loadmat

    stored = loadmat(data, squeeze_me=True)
    financial = [i for i in range(JLN_MACRO_COLUMNS, stored["data"].shape[1]) if i not in JLN_UNUSED_COLUMNS]
    columns = range(JLN_MACRO_COLUMNS) if part == "macro" else financial
    names: list[str] = []
    for i in columns:
        name = str(stored["names"][i]).strip()
        names.append(f"{name} ({i + 1})" if name in names else name)
    frame = pd.DataFrame(stored["data"][:, columns], _decimal_years(stored["dates"]), names)
    frame.attrs["groups"] = dict.fromkeys(names, part)
    return frame


def read_jln_errors(data: Path) -> pd.DataFrame:
    """The one-step forecast errors of the macro series in JLN's ferrors.mat."""
    from scipy.io import loadmat

    stored = loadmat(data, squeeze_me=True)
    return pd.DataFrame(stored["vyt"], _decimal_years(stored["dates"])).rename(columns=lambda i: f"v{i + 1}")


def read_jln_variances(data: Path) -> pd.DataFrame:
    """JLN's mean forecast-error variances: no header, a decimal date, then horizons 1 to 12."""
    values = np.array(next(read_sheets(data)).grid, dtype=float)
    return pd.DataFrame(
        values[:, 1:], _decimal_years(values[:, 0]), [f"h{h}" for h in range(1, values.shape[1])]
    )


def _decimal_years(years: Any) -> pd.PeriodIndex:
    return pd.PeriodIndex.from_ordinals(np.rint((years - 1970) * 12).astype(int), freq="M", name="date")


def read_plain(data: Path, last: str | None = None, **options: Any) -> pd.DataFrame:
    """Any table that `read_file` takes, cut after the period `last`."""
    return read_file(data, **options).loc[:last]


READERS: dict[str, Callable[..., pd.DataFrame]] = {
    "plain": read_plain,
    "fred": read_fred,
    "french": read_french,
    "linearmodels_french": read_linearmodels_french,
    "jln": read_jln,
    "jln_errors": read_jln_errors,
    "jln_variances": read_jln_variances,
}
