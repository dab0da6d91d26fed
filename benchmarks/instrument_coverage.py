"""How often the 90% bands of `instrument` and `local_projections` hold the truth, at horizons 0 to 12.

The argument is the number of samples.
"""

import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.instrument import steps as instrument
from uncertainty_shocks.instrument.proxy import proxy_of, unit_responses
from uncertainty_shocks.local_projections.steps import projections
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.bands import normal_band, percentile_band

PERIODS, BURN_IN, HORIZON, LEVEL, REPLICATIONS = 400, 100, 12, 0.9, 299
IMPACT = np.array([[1, 0.8], [-0.5, 1]])
# The first variable's own lag, the instrument's loading on its shock, and how often it moves.
WORLDS = {"strong": (0.6, 1, 1), "weak": (0.6, 0.1, 1), "persistent": (0.97, 1, 1), "rare": (0.6, 2, 0.05)}
DATES = pd.period_range("1980-01", periods=PERIODS, freq="M")


def bands(data: pd.DataFrame, z: pd.DataFrame, seed: int) -> Iterator[tuple[str, Arrays]]:
    def model(method: str, **keys: Any) -> Model:
        options = {"lags": 2, "horizon": HORIZON, "shock": "u", "instrument": "z", **keys}
        return Model("m", seed, checked(options, method_named(method).schema), data, z)

    var = model("instrument", bands="block")
    ratio, draws = (
        unit_responses(var, proxy_of(var)),
        instrument.replicate(var, range(REPLICATIONS))["responses"],
    )
    draws = draws[np.isfinite(draws).all(axis=(1, 2, 3))]
    yield "VAR, Anderson-Rubin", ratio.sets(LEVEL)
    yield "VAR, delta", normal_band(ratio.estimate, ratio.error, LEVEL)
    yield "VAR, block", percentile_band(draws, draws, LEVEL)
    for errors in "newey_west", "lag_augmented":
        ratio = projections(model("local_projections", errors=errors))[0][1].responses
        yield f"projections, {errors}, Anderson-Rubin", ratio.sets(LEVEL)
        yield f"projections, {errors}, delta", normal_band(ratio.estimate, ratio.error, LEVEL)


def main() -> None:
    samples, rows = int(sys.argv[1]) if sys.argv[1:] else 500, {}
    for world, (root, loading, share) in WORLDS.items():
        coefficients, periods = np.array([[0, 0], [root, -0.2], [0, 0.5]]), BURN_IN + PERIODS
        truth = dynamics.responses(coefficients, IMPACT, HORIZON)[..., :1]
        for seed in range(samples):
            rng = np.random.default_rng(seed)
            shocks = rng.standard_normal((periods, 2))
            values = dynamics.simulate(coefficients, 0 * shocks, np.arange(1, periods), shocks[1:] @ IMPACT.T)
            z = (loading * shocks[:, 0] + rng.standard_normal(periods)) * (rng.random(periods) < share)
            data = pd.DataFrame(values[BURN_IN:], DATES, ["u", "y"])
            for name, band in bands(data, pd.DataFrame({"z": z[BURN_IN:]}, DATES), seed):
                inside = (band["lower"] <= truth) & (truth <= band["upper"])
                inside &= ~((band.get("gap_lower", np.nan) < truth) & (truth < band.get("gap_upper", np.nan)))
                rows[name, world, seed] = inside.ravel()[1:]  # the first is the normalisation
    rates = 100 * pd.DataFrame(rows).T.groupby(level=[0, 1], sort=False).mean()
    cells = rates.mean(axis=1).map("{:.0f}".format) + rates.min(axis=1).map(" ({:.0f})".format)
    print("The mean over variables and horizons, and in brackets the lowest.")
    print(cells.unstack(sort=False).to_string())


if __name__ == "__main__":
    main()
