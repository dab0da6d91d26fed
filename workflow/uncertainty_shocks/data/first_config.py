"""`init FILE`: a first draft of a study of that file, with the reason for each choice."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.data.drafting.stationarity import Choice, transformation
from uncertainty_shocks.data.drafting.summary import printable, summary
from uncertainty_shocks.data.drafting.unfit import unfit_series
from uncertainty_shocks.data.drafting.variables import PLACES, Variable, chosen_variables
from uncertainty_shocks.data.spans import fullest_span
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.data.transforms import periods_lost
from uncertainty_shocks.data.windows import PANDEMIC, excluded, periods_in_a_year

PANEL_SERIES, PANEL_YEARS, MOST_MISSING = 15, 10, 0.1
USUAL_LAGS, USUAL_HORIZON, INDEX_HORIZONS = {12: 6, 4: 4}, {12: 48, 4: 16}, {12: [1, 3, 12], 4: [1, 4]}
ROWS_PER_REGRESSOR, FEWEST_FOR_VOLATILITY = 3, 120
Keys = Mapping[str, Any]


def write_first_config(
    file: str, keys: Keys | None = None, tell: Callable[[str], None] = lambda line: None
) -> Path:
    """Write <the file's stem>.yaml in the working directory, and return its path. `tell` gets the summary."""
    if not Path(file).is_file():
        raise InputError(f"init: there is no file {file}.")
    target = Path(f"{Path(re.sub(r'[.](gz|bz2|xz)$', '', file)).stem}.yaml")
    if target.exists():
        raise InputError(f"init: {target} exists, and is left as it is. Move it away first.")
    try:
        text = first_config(file, keys, tell)
    except InputError as error:
        hint = " Give init such a key as KEY=VALUE, after the file." * ("`" in str(error))
        raise InputError(f"{file}: {error}{hint}") from None
    target.write_text(text, encoding="utf-8")
    return target


def first_config(file: str, keys: Keys | None = None, tell: Callable[[str], None] = lambda line: None) -> str:
    """`keys` are those of a file in the config."""
    table, keys = _read(file, dict(keys or {}))
    for line in summary(table):
        tell(line)
    codes, year = table.attrs.get("codes", {}), periods_in_a_year(table.index)
    names = listed(map(printable, table.columns), 30)
    table = table.dropna(axis=1, how="all")
    span = _index_span(table)
    tested = table if span is None else table.loc[span]
    choices = {name: transformation(tested[name], codes.get(name)) for name in table}
    variables, dates = chosen_variables(tested, choices, beside_index=span is not None)
    rows = (~excluded(dates, [PANDEMIC])).sum() or len(dates)
    if (
        lags := min(
            USUAL_LAGS[year], rows // (ROWS_PER_REGRESSOR * (len(variables) + (span is not None)) + 1)
        )
    ) < 1:
        raise InputError(
            f"its series are complete for only {len(dates)} periods in a row, too few for a VAR."
        )
    entries = [_entry(variable) for variable in variables]
    if span is not None:
        entries.insert(
            0, ("{series: index.my_index_h1, name: uncertainty}", "the index below, one period ahead")
        )
    measured = span is not None or variables[0].role in PLACES[0]
    activity = next((variable for variable in variables if variable.role == "activity"), None)
    feedback = measured and activity is not None and len(dates) >= FEWEST_FOR_VOLATILITY
    if not measured:
        tell("No name suggests a measure of uncertainty. Put yours first under `variables`.")
    elif variables[0].role == "financial stress":
        tell(
            f"No name suggests a measure of uncertainty, so {printable(variables[0].name)} stands in for one."
        )
    lines = [
        f"# A first draft. The series in the file: {names}.",
        f"build: [my_study{', my_feedback' * feedback}{', my_index' * (span is not None)}]",
        f"files:\n  mine: {_flow({'path': file, **keys}) if keys else _flow(file)}",
        "models:\n  my_study:\n    method: cholesky",
        "    # In causal order: none reacts on impact to the shocks of those after it.",
        "    # Their roles are guessed from their names.",
        *["    # No name suggests a measure of uncertainty. Put yours first."] * (not measured),
        "    variables:",
        *(f"      - {entry}  # {reason}" for entry, reason in entries),
        "    bias_correction: true  # without it, the bands of persistent series miss too often",
        *_cumulation(variables),
        *(common := list(_common_keys(dates, span, lags))),
    ]
    if activity and feedback:
        lines += [
            "  my_feedback:  # lets uncertainty and activity move each other on impact, unlike an order",
            "    method: endogenous_sv",
            f"    variables: [{_entry(activity)[0]}, {entries[0][0]}]",
            "    scaled_priors: true  # the default priors suit other units",
            *_cumulation([activity]),
            *common,
        ]
    if span is not None:
        lines += _index_lines(table.loc[span], choices, bool(codes))
    return "\n".join(lines) + "\n"


def _read(file: str, keys: dict[str, Any]) -> tuple[pd.DataFrame, Keys]:
    try:
        return read_file(file, **keys), keys
    except InputError as error:
        if "`average: true`" not in str(error):
            raise
    keys["average"] = True
    table = read_file(file, **keys)
    table.attrs["notes"].append("The days are averaged into months.")
    return table, keys


def _index_span(table: pd.DataFrame) -> pd.PeriodIndex | None:
    """The periods that keep the most data, if the table is a panel that can give an index."""
    first, last = fullest_span(table.notna().to_numpy(), MOST_MISSING, True, True)
    kept = (table.iloc[first : last + 1].isna().mean() <= MOST_MISSING).sum()
    enough = kept >= PANEL_SERIES and last - first >= max(
        70, PANEL_YEARS * periods_in_a_year(table.index) - 1
    )
    return table.index[first : last + 1] if enough else None


def _common_keys(dates: pd.PeriodIndex, span: pd.PeriodIndex | None, lags: int) -> Iterator[str]:
    year = periods_in_a_year(dates)
    if span is None:
        yield f"    sample: [{dates[0]}, {dates[-1]}]  # the longest run in which no variable has a hole"
    else:
        # The index begins after its own differences and lags.
        first = max(dates[0], span[0] + 6)
        yield f"    sample: [{first}, {dates[-1]}]  # where the index and the other variables have no hole"
    why = "as is usual" if lags == USUAL_LAGS[year] else "as many as the sample bears"
    yield f"    lags: {lags}  # {why}"
    yield f"    horizon: {USUAL_HORIZON[year]}  # four years"
    yield from _exclusion(dates)


def _exclusion(dates: pd.PeriodIndex) -> list[str]:
    line = f"    exclude: [[{', '.join(PANDEMIC)}]]  # the pandemic would dominate the estimates"
    return [line] if excluded(dates, [PANDEMIC]).any() else []


def _entry(variable: Variable) -> tuple[str, str]:
    code, role = variable.choice.code, variable.role
    keys: dict[str, Any] = {"series": f"mine.{variable.name}"}
    keys |= ({"transform": code} if code != "level" else {}) | ({"scale": 100} if variable.in_percent else {})
    keys |= {"name": variable.shown_name} if variable.shown_name != variable.name else {}
    role = "financial stress, in place of uncertainty" if role == "financial stress" else role
    return _flow(keys if len(keys) > 1 else keys["series"]), f"{role}: " * bool(role) + variable.choice.reason


def _cumulation(variables: list[Variable]) -> list[str]:
    names = [variable.shown_name for variable in variables if periods_lost(variable.choice.code) == 1]
    return [f"    cumulate: {_flow(names)}  # so that the responses are those of the levels"] * bool(names)


def _index_lines(panel: pd.DataFrame, choices: Mapping[str, Choice], has_codes: bool) -> Iterator[str]:
    yield "indexes:\n  my_index:  # the average volatility of what the panel cannot forecast"
    yield f"    panel: mine\n    horizons: {INDEX_HORIZONS[periods_in_a_year(panel.index)]}"
    yield f"    sample: [{panel.index[2]}, null]  # the span that keeps the most data; new rows extend it"
    yield from _exclusion(panel.index)
    unfit = unfit_series(panel)
    yield from ["    drop:"] * bool(unfit)
    for reason, dropped in unfit.items():
        yield f"      # {reason}"
        yield from (f"      - {_flow(name)}" for name in dropped)
    if has_codes:
        yield "    # Each series is transformed by the file's code."
        return
    usual = Counter(choice.code for choice in choices.values()).most_common(1)[0][0]
    yield f"    transform: {usual}  # what suits most series, by Dickey-Fuller tests at 5%"
    others = sorted(
        (name for name in panel if choices[name].code != usual), key=lambda name: choices[name].reason
    )
    yield from ["    transforms:"] * bool(others)
    for reason, names in groupby(others, lambda name: choices[name].reason):
        yield f"      # {reason}"
        yield from (f"      {_flow(name)}: {choices[name].code}" for name in names)


def _flow(value: Any) -> str:
    """YAML on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    safe = isinstance(value, str) and re.fullmatch(r"[A-Za-z][\w./-]*", value)
    if safe and value.lower() not in ("null", "true", "false", "yes", "no", "on", "off"):
        return str(value)
    return json.dumps(value, ensure_ascii=not str(value).isprintable())
