"""The joint distribution test of Geweke (2004), "Getting it right".

A chain that alternates drawing the data given the parameters with one sweep of a correct posterior sampler
has the joint distribution of both as its stationary law. So any statistic has the same moments along that
chain as in independent draws from the prior and the model. The test says nothing about mixing.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.results import long_table

FEWEST_BATCHES = 32


@dataclass(frozen=True)
class GewekeRun:
    names: tuple[str, ...]
    chains: Floats  # (chain, draw, name): independent successive-conditional chains
    prior: Floats  # (draw, name): independent draws from the joint distribution

    def __post_init__(self) -> None:
        if self.chains.shape[2:] != (len(self.names),) or self.prior.shape[1:] != (len(self.names),):
            raise ValueError(f"shapes {self.chains.shape} and {self.prior.shape} do not fit {self.names}.")
        finite = np.isfinite(self.chains).all(axis=(0, 1)) & np.isfinite(self.prior).all(axis=0)
        if not finite.all():
            raise ValueError(f"the draws of {self.names[finite.argmin()]} are not all finite.")


Case = Callable[[np.random.Generator, int], GewekeRun]


def pooled(runs: Sequence[GewekeRun]) -> GewekeRun:
    """Independent chunks of one case, with chains of one length, as one run."""
    if len({run.names for run in runs}) != 1:
        raise ValueError("runs to pool must record the same statistics.")
    chains, prior = np.concatenate([r.chains for r in runs]), np.concatenate([r.prior for r in runs])
    return GewekeRun(runs[0].names, chains, prior)


def compare(run: GewekeRun) -> pd.DataFrame:
    """`statistic, z, p_value, chain_mean, prior_mean`, with rows `mean[name]` and `variance[name]`.

    z = (chain mean − prior mean) / √(se²_chain + se²_prior), of g and of (g − prior mean of g)². se_chain
    comes from the spread of batch means. With FEWEST_BATCHES chains or more a batch is a whole chain, which
    is valid under any autocorrelation. Fewer chains are cut into that many batches, each of which must then
    be long beside the chain's memory. The two-sided p-value is from Welch's t distribution.
    """
    n_chains, n_draws, _ = run.chains.shape
    cuts = -(-FEWEST_BATCHES // n_chains)
    if n_draws < cuts:
        raise ValueError(f"{n_chains} chains of {n_draws} draws cannot fill {FEWEST_BATCHES} batches.")
    centre = run.prior.mean(axis=0)
    batches = run.chains[:, n_draws % cuts :].reshape(n_chains * cuts, n_draws // cuts, -1)
    means = np.hstack([batches.mean(axis=1), ((batches - centre) ** 2).mean(axis=1)])
    prior = np.hstack([run.prior, (run.prior - centre) ** 2])
    test = stats.ttest_ind(means, prior, equal_var=False)
    return pd.DataFrame(
        {
            "statistic": [f"{moment}[{name}]" for moment in ("mean", "variance") for name in run.names],
            "z": test.statistic,
            "p_value": test.pvalue,
            "chain_mean": means.mean(axis=0),
            "prior_mean": prior.mean(axis=0),
        }
    )


def quantiles(run: GewekeRun, count: int = 99) -> pd.DataFrame:
    """`name, probability, prior, chain`: the points of a QQ plot for each statistic."""
    levels = np.arange(1, count + 1) / (count + 1)
    return long_table(
        {"name": run.names, "probability": levels.tolist()},
        prior=np.quantile(run.prior, levels, axis=0).T,
        chain=np.quantile(run.chains, levels, axis=(0, 1)).T,
    )
