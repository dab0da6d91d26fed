"""Signs that an index is wrong."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.notes import Warn

WORST_RHAT, FEWEST_EFFECTIVE_DRAWS = 1.05, 100
# A standardised series cannot be much harder to forecast than 1.
IMPLAUSIBLE_UNCERTAINTY = 3
# Over a year such a root triples a forecast's error.
EXPLOSIVE_FORECAST = 1.1


def explosion_notes(
    coefficients: pd.DataFrame, weights: Mapping[str, Mapping[str, Floats]], targets: list[str], horizon: int
) -> list[str]:
    """For the autoregressions, of targets and predictors, through which the targets' errors build up."""
    used = {source for target in targets for source in weights[target]}
    own = coefficients[
        (coefficients["series"] == coefficients["regressor"]) & coefficients["series"].isin(used)
    ]
    roots = own.groupby("series")["coefficient"].agg(lambda lags: np.abs(np.roots([1, *-lags])).max())
    if horizon == 1 or (explosive := roots[roots > EXPLOSIVE_FORECAST].sort_values(ascending=False)).empty:
        return []
    return [
        Warn(
            f"The forecasts of {listed(explosive.index, 4)} are explosive, with a root of "
            f"{explosive.max():.2f}, which inflates the index beyond one period ahead. If the sample ends "
            "in an extreme episode, put that in `exclude`. Otherwise transform the series."
        )
    ]


def swamping_notes(targets: list[str], uncertainty: Floats) -> list[str]:
    swamping = np.array(targets)[~(np.median(uncertainty, axis=2) < IMPLAUSIBLE_UNCERTAINTY).all(axis=1)]
    note = (
        f"The index is swamped by {listed(swamping)}, whose typical uncertainty is over "
        f"{IMPLAUSIBLE_UNCERTAINTY} standard deviations. This happens to series that stand still for long "
        "or are not seasonally adjusted, among others. `drop` them."
    )
    return [Warn(note)] if len(swamping) else []


def sampler_notes(volatility: pd.DataFrame) -> list[str]:
    notes: list[str] = []
    poor = volatility[(volatility["rhat"] > WORST_RHAT) | ~(volatility["ess"] >= FEWEST_EFFECTIVE_DRAWS)]
    if len(poor):
        notes.append(
            Warn(
                f"The volatility chains of {poor['series'].nunique()} series have not converged (R-hat over "
                f"{WORST_RHAT} or ESS under {FEWEST_EFFECTIVE_DRAWS}): {listed(poor['series'].unique(), 3)}. "
                "Raise `draws` or `effort`."
            )
        )
    if len(zeros := volatility.loc[volatility["offset"] > 0, "series"].unique()):
        notes.append(f"Forecast errors of exactly zero were given a small offset: {listed(zeros)}.")
    return notes
