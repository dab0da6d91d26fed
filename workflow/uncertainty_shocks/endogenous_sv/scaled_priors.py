"""Priors in the units of the data. The paper's suit growth in percent and a measure like JLN's."""

from collections.abc import Mapping

import numpy as np

from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import Sample

PAPERS_SPREAD = 0.1  # about the standard deviation of its measures
USUAL_RHO = 0.95


def innovation_variances(sample: Sample) -> list[float]:
    """Of each variable in the least-squares VAR, the measure's last."""
    return list(map(float, np.diag(fit(sample).covariance)))


def scaled_priors(sample: Sample, given: Mapping[str, float]) -> dict[str, float]:
    """`given`, with those that are at their defaults carried over to these units.

    The variance of ũ gets the mean of the measure's innovations. β keeps its meaning for a move of one
    standard deviation, and ln h is centred on the economic innovations' mean log variance.
    """
    *economic, own = innovation_variances(sample)
    *spreads, spread = sample.values[sample.rows].std(axis=0)
    declared = method_named("endogenous_sv").schema["properties"]["priors"]["properties"]
    defaults = {key: entry.get("default") for key, entry in declared.items()}
    level, ratio = float(np.mean(np.log(economic))), float(spread / PAPERS_SPREAD)
    scaled = {
        "sigma2_u_scale": own,
        "beta_mean": defaults["beta_mean"] / ratio,
        "beta_variance": defaults["beta_variance"] / ratio**2,
        "delta_variance": max(1.0, float(spread / min(spreads)) ** 2),
        "log_h0_mean": level,
        "alpha_mean": (1 - USUAL_RHO) * level,
    }
    return {**given, **{key: value for key, value in scaled.items() if given[key] == defaults[key]}}
