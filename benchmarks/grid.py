"""500 `cholesky` cells with bands, beside a loop over the notebook function and one over statsmodels.

The argument is the number of replications. The grid's time is that of the whole command, report included.
"""

import resource
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from statsmodels.tsa.api import VAR

from uncertainty_shocks.cholesky import cholesky

LAGS, WINDOW, WINDOWS, HORIZON = range(1, 11), 480, 50, 36
STATSMODELS_EVERY, STATSMODELS_DRAWS = 51, 50  # its whole loop would take hours, so a part is scaled up


def grid_cost(data: pd.DataFrame, replications: int) -> tuple[float, float]:
    """CPU seconds, and the largest process's GB."""
    span = [str(data.index[0]), str(data.index[-1])]
    model = {"method": "cholesky", "variables": [f"mine.{name}" for name in data], "sample": span}
    vary = {"lags": list(LAGS), "sample": {"rolling": WINDOW, "step": 1}}
    config = {
        "build": ["g"],
        "files": {"mine": "d.csv"},
        "models": {"m": model | {"horizon": HORIZON, "replications": replications}},
        "grids": {"g": {"model": "m", "vary": vary}},
    }
    with tempfile.TemporaryDirectory() as folder:
        data.to_csv(Path(folder, "d.csv"))
        Path(folder, "g.yaml").write_text(yaml.safe_dump(config))
        command = [sys.executable, "-m", "uncertainty_shocks", "--configfile", "g.yaml"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        assert (
            pd.read_parquet(Path(folder, "results/starter/grids/g/cells.parquet"))["status"] == "ok"
        ).sum() == 500
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 2**20


def main() -> None:
    replications, periods = int(sys.argv[1]) if sys.argv[1:] else 1000, WINDOW + WINDOWS - 1
    noise = pd.DataFrame(np.random.default_rng(0).standard_normal((periods, 3)), columns=list("abc"))
    data = (
        noise.ewm(alpha=0.2, adjust=False)
        .mean()
        .set_axis(pd.period_range("1970-01", periods=periods, freq="M"))
    )
    cells = [(lags, data.iloc[start : start + WINDOW]) for lags, start in product(LAGS, range(WINDOWS))]
    cholesky(data, lags=1, replications=2)
    grid, gigabytes = grid_cost(data, replications)
    start = time.process_time()
    for lags, sample in cells:
        cholesky(sample, lags=lags, horizon=HORIZON, replications=replications)
    loop, start = time.process_time() - start, time.process_time()
    for lags, sample in (some := cells[::STATSMODELS_EVERY]):
        VAR(sample.to_numpy()).fit(lags).irf(HORIZON).errband_mc(orth=True, repl=STATSMODELS_DRAWS, burn=0)
    theirs = (time.process_time() - start) * len(cells) / len(some) * replications / STATSMODELS_DRAWS
    print(
        f"{len(cells)} cells of {replications} replications: {grid:.0f} CPU s, {grid / loop:.2f}x the loop's "
        f"(target 1.5x), {theirs / grid:.0f}x faster than statsmodels (20x), {gigabytes:.2f} GB (2 GB)."
    )


if __name__ == "__main__":
    main()
