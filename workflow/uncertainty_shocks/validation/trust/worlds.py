"""Samples of (UM, Y, UF) from y_t = A y_{t−1} + B_t e_t, with what an investigator could know of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError

NAMES = ["UM", "Y", "UF"]
UM, Y, UF = range(3)
BURN_IN = 100
# Correlations of the outside series with the three shocks. They are stronger than in LMN's data, where
# gold's are under 0.01 and a sample would break the constraints half of the time.
EXTERNAL = {"stocks": [-0.15, 0.1, -0.4], "gold": [0.1, 0, 0.1]}


@dataclass(frozen=True)
class Simulated:
    data: pd.DataFrame  # (1 + T, 3): the first period serves as the lag
    external: pd.DataFrame
    shocks: pd.DataFrame  # (T, 3)
    sizes: list[int]  # of the regimes that an investigator would assume
    impact: Floats  # (3, 3): the mean of B_t


def simulate(
    design: Mapping[str, Any], world: Mapping[str, Any], feedback: bool, rng: np.random.Generator
) -> Simulated:
    """B_t is the regime's matrix, with the feedback as its entry (UM, Y).

    With `volatility` the model is CCM's: Y and UF respond to UM's whole innovation by
    φ = B[·, UM] / B[UM, UM], and their own shocks have the log variance β UM_t + h_t, for an AR(1) h.
    With `shock_volatility` each shock has an AR(1) log variance of its own, and a variance of one on average.
    """
    sizes, slopes = design["regimes"], np.array(design["slopes"], dtype=float)
    if (root := np.abs(np.linalg.eigvals(slopes)).max()) >= 1:
        raise InputError(f"`slopes` are not stationary: the largest root is {root:.3f}.")
    if len(world["impact"]) not in (1, len(sizes)):
        raise InputError(f"`impact` needs one matrix, or one for each of the {len(sizes)} regimes.")
    matrices = np.broadcast_to(np.array(world["impact"], dtype=float), (len(sizes), 3, 3))
    impacts = np.repeat(matrices, [BURN_IN + sizes[0], *sizes[1:]], axis=0)
    impacts[:, UM, Y] = world["feedback"] * feedback
    shocks = rng.standard_normal((len(impacts), 3))
    if nu := world.get("nu"):
        shocks *= np.sqrt((nu - 2) / rng.chisquare(nu, shocks.shape))
    if process := world.get("shock_volatility"):
        steps = np.sqrt(process["sigma2_eta"]) * rng.standard_normal(shocks.shape)
        spread = process["sigma2_eta"] / (1 - process["rho"] ** 2)
        shocks *= np.exp((lfilter([1], [1, -process["rho"]], steps, axis=0) - spread / 2) / 2)
    values, state, h = np.empty_like(shocks), np.zeros(3), np.zeros(2)
    for t, (impact, shock) in enumerate(zip(impacts, shocks)):
        expected = slopes @ state
        if process := world.get("volatility"):
            h = process["rho"] * h + np.sqrt(process["sigma2_eta"]) * rng.standard_normal(2)
            deviations = np.exp((process["beta"] * (expected[UM] + impact[UM] @ shock) + h) / 2)
            phi = impact[1:, UM] / impact[UM, UM]
            impact[1:, 1:] = impact[1:, 1:] * deviations + np.outer(phi, impact[UM, 1:])
        values[t] = state = expected + impact @ shock
    dates = pd.period_range("1800-01", periods=1 + sum(sizes), freq="M", name="date")
    loadings = np.array(list(EXTERNAL.values())).T
    noise = np.sqrt(1 - (loadings**2).sum(axis=0)) * rng.standard_normal((len(dates), len(EXTERNAL)))
    return Simulated(
        pd.DataFrame(values[BURN_IN - 1 :], dates, NAMES),
        pd.DataFrame(shocks[BURN_IN - 1 :] @ loadings + noise, dates, list(EXTERNAL)),
        pd.DataFrame(shocks[BURN_IN:], dates[1:], NAMES),
        sizes,
        impacts[BURN_IN:].mean(axis=0),
    )
