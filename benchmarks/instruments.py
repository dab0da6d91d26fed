"""Local projections beside a loop over statsmodels, and the instrument's bootstrap beside cholesky's."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import statsmodels.api as sm

from uncertainty_shocks.cholesky import steps as cholesky
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.instrument import steps as instrument
from uncertainty_shocks.local_projections import local_projections
from uncertainty_shocks.local_projections import steps as projections

PERIODS, HORIZON, REPLICATIONS = 618, 48, 1000
SIZES = [(4, 6), (8, 12)]  # variables and lags


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least of several CPU times, which leaves out any compiling."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def plain_loop(data: pd.DataFrame, z: pd.Series, lags: int) -> None:
    x = sm.add_constant(np.column_stack([z, *(data.shift(lag) for lag in range(1, lags + 1))])[lags:])
    for h in range(HORIZON + 1):
        for y in data.to_numpy()[lags + h :].T:
            _ = sm.OLS(y, x[: len(y)]).fit(cov_type="HAC", cov_kwds={"maxlags": h + 1}).bse


def compare(n: int, lags: int) -> None:
    dates = pd.period_range("1960-07", periods=PERIODS, freq="M")
    noise = pd.DataFrame(np.random.default_rng(0).standard_normal((PERIODS, n + 1)), dates).add_prefix("y")
    data, z = (
        noise.iloc[:, :n].ewm(alpha=0.1, adjust=False).mean(),
        (noise["y0"] + noise.iloc[:, n]).rename("z"),
    )

    def model(method: str, **keys: Any) -> Model:
        options = checked({"lags": lags, "horizon": HORIZON, **keys}, method_named(method).schema)
        return Model("m", 0, options, data, z.to_frame())

    loop = seconds(partial(plain_loop, data, z, lags), 2)
    ours = seconds(partial(projections.projections, model("local_projections", shock="z")), 5)
    whole = seconds(partial(local_projections, data, z, lags=lags, horizon=HORIZON))
    proxy = model("instrument", instrument="z", shock="y0", bands="block")
    ratio = seconds(partial(instrument.replicate, proxy, range(REPLICATIONS))) / seconds(
        partial(cholesky.replicate, model("cholesky"), range(REPLICATIONS))
    )
    print(
        f"{n} variables, {lags} lags: projections {loop / ours:.0f}x statsmodels (target 20x), and "
        f"{loop / whole:.0f}x with their checks and tables. The instrument's bootstrap costs {ratio:.2f}x "
        "cholesky's (target at most 2x)."
    )


if __name__ == "__main__":
    for size in SIZES:
        compare(*size)
