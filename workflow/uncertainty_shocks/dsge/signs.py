"""The sign assumptions that identify the VAR's shocks, checked in the model and over calibrations."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.dsge.economy import OBSERVABLES, SHOCKS, Economy
from uncertainty_shocks.dsge.system import Unsolvable, Values

# A smaller response is rounding error, and has no sign.
ZERO = 1e-11
SPREAD = OBSERVABLES.index("spread")
AS_ASSUMED = "only quality volatility raises the spread"
# By whether each shock raises the spread.
OUTCOMES = {
    (False, True): AS_ASSUMED,
    (True, True): "both raise the spread",
    (False, False): "neither raises the spread",
    (True, False): "only TFP volatility raises the spread",
}


def least_spreads(economy: Economy, last: int) -> Floats:
    """Each shock's lowest response of the spread over horizons 0 to `last`."""
    return economy.responses(last)[:, SPREAD].min(axis=-1)


def outcome(spreads: Floats) -> str:
    return OUTCOMES[bool(spreads[0] > ZERO), bool(spreads[1] > ZERO)]


def signs_table(volatilities: Floats, spreads: Floats, last: int) -> pd.DataFrame:
    """`volatilities` (shock, observable) are the responses on impact."""
    checks = [("volatility rises", name, 0, volatilities[:, i]) for i, name in enumerate(OBSERVABLES)] + [
        ("level rises", "spread", last, spreads)
    ]
    rows = [
        (shock, *check, values[i], values[i] > ZERO)
        for i, shock in enumerate(SHOCKS)
        for *check, values in checks
    ]
    return pd.DataFrame(
        rows, columns=["shock", "assumption", "variable", "last_horizon", "response", "holds"]
    )


def sweep_table(
    calibration: Values, grids: Mapping[str, Floats], last: int, progress: Callable[[float], None]
) -> pd.DataFrame:
    """The least spreads, and what they imply, as one parameter at a time runs over its grid."""
    points = [(name, float(value)) for name, grid in grids.items() for value in grid]
    rows: list[tuple[object, ...]] = []
    for name, value in points:
        progress(len(rows) / len(points))
        try:
            economy = Economy({**calibration, name: value})
            spreads = least_spreads(economy, last)
            rows.append((name, value, *spreads, outcome(spreads), " ".join(economy.caveats())))
        except Unsolvable as failure:
            rows.append((name, value, np.nan, np.nan, failure.outcome, ""))
    table = pd.DataFrame(rows, columns=["parameter", "value", *SHOCKS, "outcome", "caveat"])
    return table.astype(dict.fromkeys(table, "str") | dict.fromkeys(["value", *SHOCKS], "float64"))
