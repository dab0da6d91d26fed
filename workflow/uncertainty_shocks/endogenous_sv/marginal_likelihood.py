"""Log marginal likelihoods from the weights of evidence.py."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logsumexp

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.mcmc.diagnostics import rhat_and_ess


def bridge_estimate(posterior: Floats, proposal: Floats) -> tuple[float, float]:
    """ln p(data) and its Monte Carlo error (Frühwirth-Schnatter 2004), from log weights (chain, draw)."""

    def imbalance(value: float) -> float:
        return float(expit(proposal - value).sum() - expit(value - posterior).sum())

    estimate = brentq(imbalance, min(posterior.min(), np.median(proposal)) - 50, posterior.max() + 50)
    own, other = expit(estimate - posterior), expit(proposal - estimate)
    variance = (
        own.var() / own.mean() ** 2 / rhat_and_ess(own)[1] + other.var() / other.mean() ** 2 / other.size
    )
    return float(estimate), float(np.sqrt(variance))


def harmonic_estimate(terms: Floats) -> tuple[float, float]:
    """Geweke's modified harmonic mean from terms (chain, draw), and its standard deviation across chains."""
    by_chain = np.log(terms.shape[1]) - logsumexp(terms, axis=1)
    spread = by_chain.std(ddof=1) if len(terms) > 1 else np.nan
    return float(np.log(terms.size) - logsumexp(terms)), float(spread)
