"""The index of one vintage, from that vintage's data alone."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.core.results import Result
from uncertainty_shocks.data.windows import closed, window_bounds
from uncertainty_shocks.index.aggregate import aggregate
from uncertainty_shocks.index.forecasts import forecast
from uncertainty_shocks.index.members import members
from uncertainty_shocks.index.panel import build_panel
from uncertainty_shocks.index.vintage_names import local_options
from uncertainty_shocks.index.volatilities import estimate_volatilities


def vintage_index(
    data: pd.DataFrame,
    vintage: str | None,
    options: Mapping[str, Any],
    name: str,
    seed: int,
    progress: Callable[[float], None] = lambda share: None,
) -> Result:
    """The table `index` over the whole history, and `series` and `groups` in its last period.

    The numbers are those of an ordinary index of this name and seed on `data`. `index.attrs["cut_short"]`
    says whether `sample` ends before the data do. `vintage` is None for the final data.
    """
    data = data.loc[: data.last_valid_index()]
    last = data.index[-1]
    if vintage and last.start_time > pd.Period(vintage).end_time:
        raise InputError(
            f"it has data for {last}, which the vintage {vintage} cannot have known. "
            "Name each file for the month or quarter in which it came out."
        )
    options, cut_short = local_options(options, data.columns), False
    if (sample := options.get("sample")) and sample[1]:
        end = window_bounds(closed(sample, (data.index[0], last)), last.freqstr[0], "sample")[1]
        options["sample"], cut_short = [sample[0], None if end > last else sample[1]], end < last
    forecasts = forecast(build_panel({"the file": data}, options), options)
    selection = _selection(forecasts.errors.attrs, options)
    volatilities = estimate_volatilities(forecasts.errors, options, name, seed, progress=progress)
    result = aggregate(
        name, forecasts, volatilities, options["horizons"], level=options["level"], **selection
    )
    index = result["index"]
    index.attrs["cut_short"] = cut_short
    newest = {key: result[key][result[key]["date"] == index["date"].max()] for key in ("series", "groups")}
    return Result({"index": index, **newest}, result.notes)


def _selection(facts: Mapping[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """`group_of` and `groups`, as far as this vintage has kept their series."""
    group_of = {
        group: [name for name in names if name in facts["groups"]]
        for group, names in options.get("group_of", {}).items()
    }
    present, wanted = set(members(facts, group_of=group_of).values()), options.get("groups", [])
    groups = [group for group in wanted if group in present]
    if wanted and not groups:
        raise InputError(f"it has no usable series in the groups {listed(wanted)}.")
    return {"group_of": group_of, "groups": groups}
