"""The regressors of the projections, and the rows of each horizon. A row is a period of the data."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.windows import excluded
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.var.controls import dummy_dates
from uncertainty_shocks.var.specification import specified_sample

STATES = ("low", "high")


@dataclass(frozen=True)
class Design:
    """With a state, each regressor comes twice: times the weight of the low state, and of the high one."""

    shocks: Floats  # (T, states)
    instruments: Floats  # (T, states): the shocks themselves, if there is none
    controls: Floats  # (T, k)
    weights: Floats  # (T, states)
    usable: Flags  # (T,): the rows whose regressors are all there
    unusable_leads: Flags  # (T,)


def design_of(model: Model) -> Design:
    options, dates = model.options, model.data.index
    lags = options["lags"] + (options["errors"] == "lag_augmented")
    # A dummy would take up one row, so that row is dropped instead.
    sample = specified_sample(model.data, model.external, options | {"lags": lags, "dummies": []})
    windows = excluded(dates, options["exclude"])
    unusable = windows | dates.isin(dummy_dates(dates, options))
    shock, regressors = model.series("shock"), np.full((len(dates), sample.n_regressors), np.nan)
    regressors[sample.rows] = sample.regressors()
    instrument = model.series("instrument") if "instrument" in options else shock
    controls = np.column_stack(
        [regressors, *_further_controls(model, np.where(windows, np.nan, instrument), lags)]
    )
    weights = _state_weights(model, windows) if "state" in options else np.ones((len(dates), 1))
    usable = np.isfinite(np.column_stack([controls, shock, instrument, weights])).all(axis=1) & ~unusable
    for key in ("shock", "instrument", "state") if not usable.any() else ():
        if key in options and not np.isfinite(model.series(key)[sample.rows]).any():
            raise InputError(
                f"{key}: {options[key]} has no value from {sample.dates[0]} to {sample.dates[-1]}."
            )

    def by_state(columns: Floats) -> Floats:
        products = weights[:, :, None] * columns.reshape(len(dates), 1, -1)
        return np.where(usable[:, None], products.reshape(len(dates), -1), 0)

    ones = np.ones(len(dates))
    return Design(by_state(shock), by_state(instrument), by_state(controls), by_state(ones), usable, unusable)


def _further_controls(model: Model, moved: Floats, lags: int) -> list[Floats]:
    """Under a recursive order the variables before the shock's, and else the outside series' own lags."""
    options, shock = model.options, model.options["shock"]
    source = options.get("instrument", shock)
    if source in model.names:
        if "shock_lags" in options:
            raise InputError("`shock_lags` is for an outside series. A variable has its `lags` already.")
        earlier = model.names[: model.names.index(shock)] if "instrument" not in options else []
        return [model.data[name].to_numpy() for name in earlier]
    for name, column in model.data.items() if "instrument" not in options else ():
        if np.array_equal(column, model.series("shock")):
            raise InputError(f"shock: {shock} is the variable {name}. Write `shock: {name}`.")
    count = options.get("shock_lags", lags if options["errors"] == "lag_augmented" else 0)
    return [_lagged(moved, lag) for lag in range(1, count + 1)]


def _lagged(values: Floats, lag: int) -> Floats:
    return pd.Series(values).shift(lag).to_numpy()


def _state_weights(model: Model, windows: Flags) -> Floats:
    """(T, 2). The state is that of the period before, which the shock cannot have moved."""
    options, values = model.options, np.where(windows, np.nan, model.series("state"))
    known = values[np.isfinite(values)]
    if len(np.unique(known)) < 2:
        raise InputError(f"state: {options['state']} is constant in the sample, or has no value there.")
    if "state_smoothness" in options:
        distance = (values - options.get("state_threshold", known.mean())) / known.std(ddof=1)
        high = expit(options["state_smoothness"] * distance)
    elif "state_threshold" in options:
        high = np.where(np.isnan(values), np.nan, values > options["state_threshold"])
    elif known.min() >= 0 and known.max() <= 1:
        high = values
    else:
        raise InputError(
            f"state: {options['state']} runs from {known.min():.3g} to {known.max():.3g}, so it is no "
            "indicator. Set `state_threshold`, or `state_smoothness` for a smooth transition."
        )
    high = _lagged(high, options.get("state_lag", 1))
    return np.column_stack([1 - high, high])


def leads(values: Floats, unusable: Flags, horizon: int, cumulated: bool) -> tuple[Floats, Flags]:
    """y_{t+h} or y_t + … + y_{t+h}, (horizon + 1, T, n), and where it is usable, (horizon + 1, T)."""
    ahead = np.arange(horizon + 1)[:, None] + np.arange(len(values))
    later, sound = np.pad(values, [(0, horizon), (0, 0)])[ahead], np.pad(~unusable, (0, horizon))[ahead]
    return (later.cumsum(axis=0), np.logical_and.accumulate(sound)) if cumulated else (later, sound)
