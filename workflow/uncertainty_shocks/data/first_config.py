"""`init FILE`: a config that works for that file, to start from."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.data.windows import PANDEMIC

MOST_VARIABLES, PANEL_SERIES, PANEL_PERIODS = 4, 15, 120
USUAL_LAGS, USUAL_HORIZON = {"M": 6, "Q": 4}, {"M": 48, "Q": 16}
ROWS_PER_REGRESSOR = 3
TRENDING_CORRELATION = 0.85


def write_first_config(file: str) -> Path:
    """Write <the file's stem>.yaml in the working directory, and return its path."""
    if not Path(file).is_file():
        raise InputError(f"init: there is no file {file}.")
    target = Path(f"{Path(file).stem}.yaml")
    if target.exists():
        raise InputError(f"init: {target} exists, and is left as it is. Move it away first.")
    try:
        text = first_config(file)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    target.write_text(text, encoding="utf-8")
    return target


def first_config(file: str) -> str:
    try:
        table, entry = read_file(file), _quoted(file)
    except InputError as error:
        if "`average: true`" not in str(error):
            raise
        table, entry = read_file(file, average=True), f"{{path: {_quoted(file)}, average: true}}"
    frequency, growing = table.index.freqstr[0], [name for name in table if _grows(table[name].dropna())]
    stationary = table.assign(**{name: np.log(table[name]).diff() for name in growing})
    data = _complete_block(stationary)
    lags = min(USUAL_LAGS[frequency], len(data) // (ROWS_PER_REGRESSOR * data.shape[1] + 1))
    if lags < 1:
        raise InputError(f"its series are complete for only {len(data)} periods in a row, too few for a VAR.")
    is_panel = table.shape[1] >= PANEL_SERIES and len(table) >= PANEL_PERIODS
    lines = [
        f"# Series in the file: {listed(map(_plain, table.columns), 30)}.",
        f"build: [my_study{', my_index' * is_panel}]",
        f"files:\n  mine: {entry}",
        "models:\n  my_study:\n    method: cholesky",
        "    variables:  # in causal order: none reacts on impact to the shocks of those after it",
        *(f"      - {_variable(name, name in growing)}" for name in data),
        f"    sample: [{data.index[0]}, {data.index[-1]}]",
        f"    lags: {lags}\n    horizon: {USUAL_HORIZON[frequency]}",
    ]
    exclusion = [f"    exclude: [[{', '.join(PANDEMIC)}]]  # the pandemic would dominate the estimates"]
    exclusion *= data.index[0].year < 2015 and data.index[-1].year >= 2020
    lines += exclusion
    if is_panel:
        lines += ["indexes:\n  my_index:\n    panel: mine\n    horizons: [1, 3, 12]", *exclusion]
        if growing and "codes" not in table.attrs:
            lines += ["    transforms:", *(f"      {_quoted(name)}: dlog" for name in growing)]
    return "\n".join(lines) + "\n"


def _grows(series: pd.Series) -> bool:
    """Positive and close to a rising trend, as levels of output and prices are."""
    if len(series) < 3 or series.min() <= 0 or series.nunique() == 1:
        return False
    return bool(np.corrcoef(np.log(series), np.arange(len(series)))[0, 1] > TRENDING_CORRELATION)


def _longest_run(complete: pd.Series) -> pd.Index:
    runs = (~complete).cumsum()[complete]
    return runs.index[runs == runs.mode().min()]


def _complete_block(table: pd.DataFrame) -> pd.DataFrame:
    """The first few series that move independently and cost little of the sample, over their longest run."""
    longest, chosen = max(len(_longest_run(table[name].notna())) for name in table), table[[]]
    for name in table:
        block = table[[*chosen, name]]
        block = block.loc[_longest_run(block.notna().all(axis=1))]
        # Changes are checked as well, which leaves out trends and counters.
        changes = block.diff().dropna()
        if len(block) > max(2, 0.6 * longest) and (changes.std() > 1e-9 * block.abs().max()).all():
            chosen = block if np.linalg.eigvalsh(changes.corr())[0] > 1e-6 else chosen
        if chosen.shape[1] == MOST_VARIABLES:
            break
    if chosen.empty:
        raise InputError("none of its series moves enough for a VAR.")
    return chosen


def _variable(name: str, grows: bool) -> str:
    series = _quoted(f"mine.{name}")
    return f"{{series: {series}, transform: dlog, scale: 100}}" if grows else series


def _plain(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _quoted(text: str) -> str:
    safe = re.fullmatch(r"[A-Za-z][\w./-]*", text) and text.lower() not in ("null", "true", "false")
    return text if safe else json.dumps(text, ensure_ascii=not text.isprintable())
