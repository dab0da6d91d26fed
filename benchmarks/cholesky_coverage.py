"""How often the 90% bands of `cholesky` hold the truth. The argument is the number of samples."""

import sys
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.var import dynamics

PERIODS, BURN_IN, HORIZON, STEPS, LEVEL = 240, 100, 12, 6, 0.9
IMPACT = np.array([[1, 0], [-0.4, 1]])
# The first variable's own lag, and whether the shocks' variances follow a GARCH process.
WORLDS = {"calm": (0.6, False), "persistent": (0.97, False), "clustered": (0.6, True)}
BANDS: dict[str, dict[str, Any]] = {
    "bootstrap": {},
    "bias corrected": {"bias_correction": True, "bias_replications": 300},
    "wild": {"bands": "wild"},
    "block": {"bands": "block"},
}


def simulated(coefficients: np.ndarray, clustered: bool, rng: np.random.Generator) -> np.ndarray:
    shocks, variance = rng.standard_normal((BURN_IN + PERIODS + STEPS, 2)), np.ones(2)
    for shock in shocks if clustered else ():
        shock *= np.sqrt(variance)
        variance = 0.2 + 0.25 * shock**2 + 0.55 * variance
    rows = np.arange(1, len(shocks))
    return dynamics.simulate(coefficients, np.zeros_like(shocks), rows, shocks[1:] @ IMPACT.T)[BURN_IN:]


def inside(table: pd.DataFrame, truth: np.ndarray, prefix: str = "") -> np.ndarray:
    return (
        table[f"{prefix}lower"].le(truth.ravel()).to_numpy()
        & table[f"{prefix}upper"].ge(truth.ravel()).to_numpy()
    )


def covered(values: np.ndarray, theta: np.ndarray, seed: int, keys: dict[str, Any]) -> dict[str, float]:
    """For the first shock's effects. The forecasts are of the values after the sample."""
    data = pd.DataFrame(values[:PERIODS], pd.period_range("2000-01", periods=PERIODS, freq="M"), ["u", "y"])
    options: dict[str, Any] = {
        "horizon": HORIZON,
        "level": LEVEL,
        "replications": 399,
        "simultaneous": True,
        "forecast": STEPS,
    }
    result = cholesky(data, lags=2, seed=seed, **options, **keys)
    rows, truth = result["responses"].query("shock == 'u'"), theta[..., 0].T
    pointwise, whole = (inside(rows, truth, prefix).reshape(2, -1) for prefix in ("", "simultaneous_"))
    shares = result["variance_shares"].query("shock == 'u' and variable == 'y'")
    return {
        "impact": pointwise[:, 0].mean(),
        "later": pointwise[:, 1:].mean(),
        "shares": inside(shares, dynamics.variance_shares(theta)[:, 1, 0]).mean(),
        "paths": whole.all(axis=1).mean(),
        "forecasts": inside(result["forecasts"], values[PERIODS:]).mean(),
    }


def main() -> None:
    samples = int(sys.argv[1]) if sys.argv[1:] else 400
    rows: dict[tuple[str, str, int], dict[str, float]] = {}
    for world, (root, clustered) in WORLDS.items():
        coefficients = np.array([[0, 0], [root, -0.2], [0, 0.5]])
        theta = dynamics.responses(coefficients, IMPACT.astype(float), HORIZON)
        for seed in range(samples):
            values = simulated(coefficients, clustered, np.random.default_rng(seed))
            rows |= {(world, name, seed): covered(values, theta, seed, keys) for name, keys in BANDS.items()}
    print((100 * pd.DataFrame(rows).T.groupby(level=[0, 1], sort=False).mean()).round().astype(int))


if __name__ == "__main__":
    main()
