"""The tables that follow from the impact matrices: parameters, responses, shares and long-run multipliers."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.core.results import conform, long_table
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.regimes.bootstrap import long_run
from uncertainty_shocks.regimes.pattern import entry_names
from uncertainty_shocks.regimes.solutions import Estimate
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.bands import Levels, percentile_band
from uncertainty_shocks.var.tabulate import by_horizon

ONE_DEVIATION = 0.6827  # the normal distribution's mass within one standard deviation
MANY_EXPLOSIVE = 0.05


def parameter_table(estimate: Estimate, draws: Arrays, level: float) -> pd.DataFrame:
    columns = {"estimate": estimate.impact, "se": estimate.standard_errors}
    if draws:
        impacts = draws["impact"] * estimate.form.units[:, None]
        spread = percentile_band(impacts, impacts, level) | {"se_bootstrap": impacts.std(axis=0)}
        columns |= {key: np.where(np.isnan(columns["se"]), np.nan, value) for key, value in spread.items()}
    labels = entry_names(len(estimate.impact), estimate.form.sample.names)
    table = pd.DataFrame({"parameter": labels} | {key: value.ravel() for key, value in columns.items()})
    return conform("parameters", table.reindex(columns=dict.fromkeys([*table, "se_bootstrap"])))


def _paths(coefficients: Floats, impact: Floats, horizon: int) -> Floats:
    return dynamics.responses(
        np.ascontiguousarray(coefficients, float), np.ascontiguousarray(impact), horizon
    )


def response_band(
    coefficients: Floats,
    impacts: Floats,
    horizon: int,
    level: Levels,
    cumulated: Callable[[Floats], Floats] = lambda paths: paths,
) -> dict[str, Floats]:
    """One regime's, (horizon, variable, shock). It goes shock by shock, to bound the memory."""
    bands = []
    for shock in range(impacts.shape[-1]):
        paths: Floats = np.empty((len(impacts), horizon + 1, impacts.shape[1], 1), dtype=np.float32)
        for path, own, impact in zip(paths, coefficients, impacts):
            path[:] = _paths(own, impact[:, shock : shock + 1], horizon)
        paths = cumulated(paths)
        bands.append(percentile_band(paths, paths, level))
    return {side: np.concatenate([band[side] for band in bands], axis=-1) for side in bands[0]}


def sized(model: Model, estimate: Estimate, impacts: Floats) -> Floats:
    """Impacts (..., variable, shock) in the form's units, each scaled to `shock_size`."""
    return impacts * model.sizes(impacts * estimate.form.units[:, None])


def response_tables(model: Model, estimate: Estimate, draws: Arrays) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Responses and variance shares, each as if its regime lasted for ever."""
    form, names, responses, shares = estimate.form, estimate.form.sample.names, [], []
    horizon, level = model.options["horizon"], model.levels
    for i, (coefficients, impact) in enumerate(zip(form.coefficients, estimate.chosen.impact)):
        theta = _paths(coefficients, impact, horizon)
        columns = {"estimate": model.cumulated(_paths(coefficients, sized(model, estimate, impact), horizon))}
        if draws:
            columns |= response_band(
                draws["coefficients"][:, i],
                sized(model, estimate, draws["impact"][:, i]),
                horizon,
                level,
                model.cumulated,
            )
        columns = {key: value * form.units[:, None] for key, value in columns.items()}
        explained = dynamics.variance_shares(theta)
        responses.append(by_horizon("responses", names, names, **columns).assign(regime=i + 1))
        shares.append(by_horizon("variance_shares", names, names, estimate=explained).assign(regime=i + 1))
    return (
        conform("responses", pd.concat(responses, ignore_index=True)),
        conform("variance_shares", pd.concat(shares, ignore_index=True)),
    )


def multiplier_table(estimate: Estimate, draws: Arrays, level: float) -> tuple[pd.DataFrame, list[str]]:
    """Near a unit root the multipliers have no variance, so `se` is half the central 68% of the draws."""
    form, names, notes = estimate.form, estimate.form.sample.names, []
    point = long_run(form.coefficients, estimate.chosen.impact)
    columns = {"estimate": point} | {
        key: np.full_like(point, np.nan) for key in ("se", "lower", "upper", "sd")
    }
    for i in range(len(point)):
        if np.isnan(point[i]).any():
            notes.append(f"Regime {i + 1} is not stable, and has no long-run multipliers.")
        elif draws:
            values = draws["multipliers"][:, i]
            kept = values[np.isfinite(values[:, 0, 0])]
            if (lost := 1 - len(kept) / len(values)) > MANY_EXPLOSIVE:
                notes.append(
                    Warn(
                        f"In regime {i + 1}, {lost:.0%} of the replications are not stable. The "
                        "multipliers' errors leave them out, and so understate the uncertainty. Report "
                        "responses at fixed horizons instead."
                    )
                )
            if len(kept):
                band, middle = percentile_band(kept, kept, level), percentile_band(kept, kept, ONE_DEVIATION)
                columns["lower"][i], columns["upper"][i] = band["lower"], band["upper"]
                columns["se"][i] = (middle["upper"] - middle["lower"]) / 2
                columns["sd"][i] = kept.std(axis=0)
    axes = {"regime": range(1, len(point) + 1), "variable": names, "shock": names}
    return long_table(axes, **{key: value * form.units[:, None] for key, value in columns.items()}), notes
