"""From the volatilities of the series to an index's tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.results import Result, long_table
from uncertainty_shocks.data.factors import principal_components
from uncertainty_shocks.index.forecasts import Forecasts
from uncertainty_shocks.index.members import Groups, members
from uncertainty_shocks.index.uncertainty import expected_variances, series_uncertainty
from uncertainty_shocks.volatility.sampler import PARAMETERS

WORST_RHAT, FEWEST_EFFECTIVE_DRAWS = 1.05, 100
# A standardised series cannot be much harder to forecast than 1.
IMPLAUSIBLE_UNCERTAINTY = 3


def aggregate(
    name: str,
    forecasts: Forecasts,
    volatilities: Arrays,
    horizons: Sequence[int],
    groups: Sequence[str] | None = None,
    *,
    series: Sequence[str] | None = None,
    group_of: Groups | None = None,
    level: float = 0.95,
) -> Result:
    """The tables `index`, `series`, `groups` and `volatility`, over all targets or those in `groups`."""
    errors, horizons = forecasts.errors, sorted(horizons)
    chosen = members(errors.attrs, series, group_of, groups)
    names, targets, dates = list(errors.columns), list(chosen), errors.index.to_timestamp()
    variances = expected_variances(volatilities["mean"], volatilities["path"], horizons[-1])
    if inside := errors.attrs.get("excluded_rows"):
        path = volatilities["path"][:, inside]
        variances[..., inside] = expected_variances(volatilities["mean_inside"], path, horizons[-1])
    uncertainty = series_uncertainty(forecasts.coefficients, names, targets, variances)
    uncertainty = uncertainty[:, np.array(horizons) - 1]
    average = uncertainty.mean(axis=0)
    pca = np.array([pca_index(uncertainty[:, h].T) for h in range(len(horizons))])
    index = long_table({"date": dates, "horizon": horizons}, uncertainty=average.T, pca=pca.T)
    labels = pd.CategoricalIndex(targets, categories=targets)
    by_series = long_table({"series": labels, "horizon": horizons, "date": dates}, uncertainty=uncertainty)
    membership, group_names = np.array(list(chosen.values())), list(dict.fromkeys(chosen.values()))
    shares = [uncertainty[membership == group].sum(axis=0) / len(targets) for group in group_names]
    volatility = long_table(
        {"series": names, "parameter": PARAMETERS},
        estimate=volatilities["mean"],
        se=volatilities["sd"],
        rhat=volatilities["rhat"],
        ess=volatilities["ess"],
        offset=volatilities["offset"][:, None],
    )
    volatility.insert(1, "group", volatility["series"].map(errors.attrs["groups"]))
    volatility = volatility[volatility["series"].isin(targets) | volatility["group"].isna()]
    cautions = _sampler_notes(volatility) + _swamping_notes(targets, uncertainty)
    index.attrs = {
        "periods": errors.index.freqstr[0],
        "series": len(targets),
        "factors": errors.attrs["factors"],
    }
    # Cautions travel on to every model that uses the index.
    index.attrs["cautions"] = [f"Index {name}: {note}" for note in cautions]
    tables = {
        "index": index,
        "series": by_series,
        "groups": long_table({"group": group_names, "horizon": horizons, "date": dates}, contribution=shares),
        "volatility": volatility,
    }
    return Result(tables, [*errors.attrs["notes"], *cautions])


def pca_index(uncertainty: Floats) -> Floats:
    """exp(a f_t + b), (T,), where Δf is the first factor of Δ ln U_jt, (T, series).

    a and b give it the mean and standard deviation of the average, with which it correlates positively.
    """
    average, changes = uncertainty.mean(axis=1), np.diff(np.log(uncertainty), axis=0)
    factor = np.concatenate([[0], principal_components(changes - changes.mean(axis=0), 1)[0][:, 0].cumsum()])
    factor *= np.copysign(1 / factor.std(), np.corrcoef(factor, average)[0, 1])

    def shape(slope: float) -> Floats:
        level = np.exp(slope * (factor - factor.max()))
        return level / level.mean()

    return average.mean() * shape(brentq(lambda a: shape(a).std() - average.std() / average.mean(), 0, 1e3))


def _swamping_notes(targets: list[str], uncertainty: Floats) -> list[str]:
    swamping = np.array(targets)[~(np.median(uncertainty, axis=2) < IMPLAUSIBLE_UNCERTAINTY).all(axis=1)]
    note = (
        f"The index is swamped by {listed(swamping)}, whose typical uncertainty is over "
        f"{IMPLAUSIBLE_UNCERTAINTY} standard deviations. This happens to series that stand still for long. "
        "`drop` them."
    )
    return [note] if len(swamping) else []


def _sampler_notes(volatility: pd.DataFrame) -> list[str]:
    notes = []
    poor = volatility[(volatility["rhat"] > WORST_RHAT) | ~(volatility["ess"] >= FEWEST_EFFECTIVE_DRAWS)]
    if len(poor):
        notes.append(
            f"The volatility chains of {poor['series'].nunique()} series have not converged (R-hat over "
            f"{WORST_RHAT} or ESS under {FEWEST_EFFECTIVE_DRAWS}): {listed(poor['series'].unique(), 3)}. "
            "Raise `draws` or `effort`."
        )
    if len(zeros := volatility.loc[volatility["offset"] > 0, "series"].unique()):
        notes.append(f"Forecast errors of exactly zero were given a small offset: {listed(zeros)}.")
    return notes
