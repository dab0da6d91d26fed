"""The smallest effective sample size per CPU second of `sampler: fast`, beside the compiled `sampler: paper`.

Takes a folder such as results/papers, and builds the data if it lacks them.
The smallest is over all parameters.
Burn-in and compilation are left out on both sides. Where the paper's chains are too short to mix, their ESS
is overstated, so the ratio is a lower bound.
"""

import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.tables import read_table
from uncertainty_shocks.endogenous_sv.chain import Run, run_chain
from uncertainty_shocks.endogenous_sv.steps import warm_up
from uncertainty_shocks.mcmc.diagnostics import rhat_and_ess
from uncertainty_shocks.mcmc.streams import stream

TARGET, SEED, CHAINS = 20, 2019, 2
# The lags, and each sampler's run.
MODELS = {
    "ccm_gdp_macro": (1, Run("fast", 500, 5000), Run("paper", 3000, 5000, 10)),
    "ccm_monthly_financial": (4, Run("fast", 300, 1500), Run("paper", 2000, 1000, 10)),
}
LONGER = 4


def measure(values: Floats, names: list[str], lags: int, run: Run) -> tuple[float, Floats, Floats]:
    """The smallest ESS per second, and each parameter's mean and its Monte Carlo variance."""
    start = time.process_time()
    chains = [run_chain(values, lags, stream(SEED, run.sampler, i), run=run) for i in range(CHAINS)]
    sweep = (time.process_time() - start) / (CHAINS * (run.burn_in + run.draws * run.thin))
    named = [chain.named(names) for chain in chains]
    draws = np.array([list(chain.values()) for chain in named]).swapaxes(0, 1)
    ess, sweeps = rhat_and_ess(draws)[1], CHAINS * run.draws * run.thin
    print(
        f"  {run.sampler}: {1e6 * sweep:,.0f} µs a sweep; smallest ESS {ess.min():,.0f} in {sweeps:,} "
        f"sweeps, for {list(named[0])[ess.argmin()]}"
    )
    return ess.min() / (sweep * sweeps), draws.mean(axis=(1, 2)), draws.var(axis=(1, 2)) / ess


def seconds(periods: int, variables: int, lags: int) -> float:
    """For a fixed amount of work on white noise."""
    rng = stream(SEED, "length")
    values, start = rng.standard_normal((periods, variables)), time.process_time()
    run_chain(values, lags, rng, run=Run("fast", 50, 10_000 // variables**2))
    return time.process_time() - start


def main() -> None:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else "results/starter")
    paths = {model: folder / "models" / model / "data.parquet" for model in MODELS}
    if missing := [str(path) for path in paths.values() if not path.exists()]:
        config = ["--config", f"results={folder.parent}", f"dataset={folder.name}"]
        subprocess.run([sys.executable, "-m", "uncertainty_shocks", *missing, *config, "--quiet"], check=True)
    warm_up()
    for model, (lags, *runs) in MODELS.items():
        print(model)
        data = read_table(paths[model])
        values = data.to_numpy()
        fast, paper = (measure(values, list(data), lags, run) for run in runs)
        gaps = np.abs(fast[1] - paper[1]) / np.sqrt(fast[2] + paper[2])
        print(f"  ESS per second: {fast[0] / paper[0]:.0f} times the paper's (target {TARGET})")
        print(f"  gaps between {len(gaps)} means, in Monte Carlo errors: root mean square", end=" ")
        print(f"{np.sqrt(np.mean(gaps**2)):.2f} (target 1), largest {gaps.max():.1f}")
        periods, width = values.shape
        growth = seconds(LONGER * periods, width, lags) / seconds(periods, width, lags)
        print(f"  {LONGER} times the periods cost {growth:.1f} times as much (target {LONGER})")


if __name__ == "__main__":
    main()
