"""The reduced form in the data's own units: its coefficients, its roots, and the last regime's forecasts."""

from dataclasses import replace

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.regimes.gls import information
from uncertainty_shocks.regimes.reduced_form import ReducedForm
from uncertainty_shocks.regimes.solutions import Estimate
from uncertainty_shocks.var.coefficients import coefficient_table, reduced_form_tables, root_table
from uncertainty_shocks.var.least_squares import Var, fit, spread


def own_unit_tables(model: Model, estimate: Estimate) -> dict[str, pd.DataFrame]:
    form, sample, width = estimate.form, model.sample(), estimate.form.coefficients.shape[1]
    fitted = _in_own_units(form, sample.values)
    if form.common:
        errors = _common_errors(
            replace(form, sample=sample), form.covariances * np.outer(form.units, form.units)
        )
        tables = {
            "coefficients": coefficient_table(sample, fitted[0, 1 - sample.constant :], errors),
            "roots": root_table(fitted[0, :width]),
        }
    else:
        parts = [reduced_form_tables(part, fit(part)) for part in map(sample.part, form.spans)]
        tables = {
            name: pd.concat(
                [part[name].fillna({"regime": i}) for i, part in enumerate(parts, 1)], ignore_index=True
            )
            for name in parts[0]
        }
    if model.options.get("forecast"):
        impact, last = estimate.impact[-1], fitted[-1]
        tables["forecasts"] = model.forecaster(sample).normal(
            Var(last[:width], np.empty(0), impact @ impact.T, last[width:])
        )
    return tables


def _in_own_units(form: ReducedForm, values: Floats) -> Floats:
    """`form.fitted`, for the `values` that were centred and scaled to give its sample."""
    lags, width, fitted = form.sample.lags, form.coefficients.shape[1], form.fitted * form.units
    means = values[0] - form.sample.values[0] * form.units
    fitted[:, 1:width] /= np.tile(form.units, lags)[:, None]
    fitted[:, 0] += form.sample.constant * (means - np.tile(means, lags) @ fitted[:, 1:width])
    return fitted


def _common_errors(form: ReducedForm, covariances: Floats) -> Floats:
    """Standard errors (k, n) that allow for each regime's own covariance."""
    n, regressors = len(form.units), form.sample.regressors()
    root = spread(regressors)
    orthonormal = regressors @ root
    shares = np.array([orthonormal[span].T @ orthonormal[span] for span in form.spans])
    if form.gls:
        inverse = np.linalg.inv(information(np.pad(shares, [(0, 0), (n, 0), (n, 0)]), covariances))
        middle = [inverse[j::n, j::n] for j in range(n)]
    else:
        middle = list(np.tensordot(covariances.diagonal(axis1=1, axis2=2).T, shares, 1))
    return np.sqrt([np.diag(root @ own @ root.T) for own in middle]).T
