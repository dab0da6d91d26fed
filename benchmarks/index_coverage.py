"""How often the index's band holds the true index, on simulated panels."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from uncertainty_shocks.index import uncertainty_index

PHI, SIGMA, SLOPE, HORIZONS = 0.95, 0.25, 0.5, [1, 12]
PERIODS, SERIES, PANELS = 400, 40, 20
# The shares of the volatility shocks' variance, and of the forecast errors', that all series have in common.
WORLDS = {"independent": (0, 0), "common volatility": (0.5, 0), "and correlated errors": (0.5, 0.3)}


def simulate(rng: np.random.Generator, volatility: float, errors: float) -> tuple[pd.DataFrame, np.ndarray]:
    """A panel of AR(1) series with stochastic volatility, and its true index (period, horizon)."""

    def shocks(common: float) -> np.ndarray:
        own, shared = rng.standard_normal((PERIODS + 100, SERIES)), rng.standard_normal((PERIODS + 100, 1))
        return np.sqrt(1 - common) * own + np.sqrt(common) * shared

    state = lfilter([SIGMA], [1, -PHI], shocks(volatility), axis=0)
    values = lfilter([1], [1, -SLOPE], np.exp(state / 2) * shocks(errors), axis=0)[100:]

    def variance(h: int) -> np.ndarray:
        return np.exp(PHI**h * state[100:] + SIGMA**2 / 2 * (1 - PHI ** (2 * h)) / (1 - PHI**2))

    truth = [np.sqrt(sum(SLOPE ** (2 * k) * variance(h - k) for k in range(h))) for h in HORIZONS]
    panel = pd.DataFrame(values, pd.period_range("1980-01", periods=PERIODS, freq="M")).add_prefix("x")
    return panel, (np.array(truth) / values.std(axis=0, ddof=1)).mean(axis=2).T


def main() -> None:
    for world, shares in WORLDS.items():
        covered, widths = [], []
        for seed in range(PANELS):
            panel, truth = simulate(np.random.default_rng(seed), *shares)
            index = uncertainty_index(panel, horizons=HORIZONS, burn_in=200, draws=600, seed=seed)["index"]
            lower, upper = (index[key].to_numpy().reshape(-1, len(HORIZONS)) for key in ("lower", "upper"))
            covered.append(((lower <= truth[4:]) & (truth[4:] <= upper)).mean(axis=0))
            widths.append(np.log(upper / lower).mean(axis=0) / 2)
        error = np.std(covered, axis=0, ddof=1) / np.sqrt(PANELS)
        for h, share, se, width in zip(HORIZONS, np.mean(covered, axis=0), error, np.mean(widths, axis=0)):
            print(
                f"{world}, h = {h}: the 95% band covers {share:.1%} (s.e. {se:.1%}), and is ±{width:.1%} wide"
            )


if __name__ == "__main__":
    main()
