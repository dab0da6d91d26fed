"""The check of section 5.2: a BVAR of the economic variables alone, with random-walk log variances."""

from dataclasses import replace

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.results import long_table
from uncertainty_shocks.endogenous_sv.chain import Run, path_draws, sample_posterior
from uncertainty_shocks.endogenous_sv.design import Form, control_map, demeaned_data, mapped
from uncertainty_shocks.endogenous_sv.parameters import Parameters
from uncertainty_shocks.var.bands import percentile_band
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import Sample

# Minnesota prior: the standard deviation of a first own lag, and the further shrinkage of other variables.
TIGHTNESS, CROSS_TIGHTNESS = 0.2, 0.5


def bvar_volatilities(sample: Sample, run: Run, rng: np.random.Generator, paths: int) -> Floats:
    """Draws (kept, T, n) of the innovations' standard deviations, the roots of diag(A⁻¹ Λ_t A⁻¹′)."""
    n, lags = len(sample.names) - 1, sample.lags
    units = np.sqrt([fit(replace(sample, values=sample.values[:, [j]])).covariance.item() for j in range(n)])
    # The model's own sampler serves, with the uncertainty measure set to zero and cut off.
    controls = mapped(sample.outside, control_map(sample))
    data = demeaned_data(np.pad(sample.values[:, :n] / units, [(0, 0), (0, 1)]), lags, sample.rows, controls)
    prior = Form(specification=1, restrict="psi", priors={"log_h0_mean": 0}).prior(n, lags, controls.shape[1])
    first_lag = np.where(np.eye(n, n + 1), 1, CROSS_TIGHTNESS**-2) / TIGHTNESS**2
    first_lag[:, n] = np.inf
    k = (n + 1) * lags + controls.shape[1]
    prior.precision[:, : (n + 1) * lags] = np.kron(np.arange(1, lags + 1) ** 2, first_lag)
    prior.precision[:, k] = np.inf
    chain = sample_posterior(data, prior._replace(random_walk=True), run, rng, paths)
    triangle = Parameters.from_flat(chain.flat[path_draws(len(chain.flat), len(chain.paths))], n, k).A
    variances = np.linalg.inv(triangle) ** 2 @ np.exp(chain.paths[..., 1:][..., data.observed > 0])
    return np.sqrt(variances).swapaxes(1, 2) * units


def bvar_tables(sample: Sample, draws: Floats, level: float) -> dict[str, pd.DataFrame]:
    """The volatilities, and the principal components of their standardised posterior medians."""
    median, dates = np.median(draws, axis=0), sample.dates.to_timestamp()
    standardised = (median - median.mean(axis=0)) / median.std(axis=0)
    _, singular, loadings = np.linalg.svd(standardised, full_matrices=False)
    components = standardised @ loadings.T * np.where(loadings.sum(axis=1) < 0, -1, 1)
    band = percentile_band(draws, draws, level)
    return {
        "bvar_volatilities": long_table(
            {"date": dates, "variable": sample.names[:-1]}, estimate=median, **band
        ),
        "bvar_components": long_table(
            {"date": dates, "component": range(1, len(singular) + 1)},
            value=components,
            share=singular**2 / np.sum(singular**2),
            correlation=np.corrcoef(sample.values[sample.rows, -1], components.T)[0, 1:],
        ),
    }
