"""CPU time and peak memory of a whole index, at ten times the series and ten times the months.

Draws are few, so that the steps around the sampler, whose cost might not be linear, weigh more than in use.
Each size runs in a fresh process, whose peak resident memory bounds that of every step.
"""

import os
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from uncertainty_shocks.index import uncertainty_index
from uncertainty_shocks.volatility.sampler import warm_up

SERIES, MONTHS, GROWTH, FACTORS = 130, 620, 10, 8
BURN_IN, DRAWS = 100, 200
MISSING_SHARE = 0.005
MOST_GIGABYTES = 2


def simulate_panel(n_series: int, n_months: int) -> pd.DataFrame:
    """Persistent factors, common stochastic volatility, and holes so that the EM steps run."""
    rng = np.random.default_rng(2019)
    factors = lfilter([1], [1, -0.7], rng.standard_normal((n_months, FACTORS)), axis=0)
    scale = np.exp(lfilter([0.12], [1, -0.95], rng.standard_normal(n_months)))[:, None]
    values = factors @ rng.normal(0, 0.3, (FACTORS, n_series))
    values += scale * rng.standard_normal(values.shape)
    values[rng.random(values.shape) < MISSING_SHARE] = np.nan
    return pd.DataFrame(values, pd.period_range("1700-01", periods=n_months, freq="M")).add_prefix("x")


def measure(n_series: int, n_months: int) -> tuple[float, float]:
    """CPU seconds and peak gigabytes."""
    panel = simulate_panel(n_series, n_months)
    warm_up()
    start = time.process_time()
    uncertainty_index(panel, burn_in=BURN_IN, draws=DRAWS)
    unit = 1 if sys.platform == "darwin" else 1024
    return time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def main() -> None:
    # Waiting BLAS threads would count as CPU time.
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    warm_up()
    times = []
    for size in [(SERIES, MONTHS), (GROWTH * SERIES, MONTHS), (SERIES, GROWTH * MONTHS)]:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            seconds, gigabytes = pool.submit(measure, *size).result()
        times.append(seconds)
        ratio = f", {seconds / times[0]:.1f}x the first (target {GROWTH}x)" if len(times) > 1 else ""
        print(
            f"{size[0]} series x {size[1]} months: {seconds:.1f} CPU seconds{ratio}; "
            f"peak {gigabytes:.2f} GB (target under {MOST_GIGABYTES})"
        )


if __name__ == "__main__":
    main()
