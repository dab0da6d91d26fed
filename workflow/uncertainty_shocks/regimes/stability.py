"""How the covariance moves over the sample, and how the estimate moves with a break date."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.results import long_table
from uncertainty_shocks.regimes.breaks import net_columns, running_products
from uncertainty_shocks.regimes.diagnostics import chi_squared
from uncertainty_shocks.regimes.reduced_form import ReducedForm
from uncertainty_shocks.regimes.solutions import Estimate

YEARS = (10, 15)


def rolling_covariances(form: ReducedForm, years: Sequence[int] | None) -> tuple[pd.DataFrame, list[str]]:
    """The residual covariance of a VAR fitted to all rows up to each date, and to the last so many years."""
    sample, n, total = form.sample, len(form.units), len(form.sample.rows)
    products = running_products(net_columns(sample))
    per_year, fewest = 12 if sample.dates.freqstr[0] == "M" else 4, products.shape[1] + 1
    windows = {f"{count} years": count * per_year for count in (YEARS if years is None else years)}
    notes = [
        f"The window of {label} is left out: it must hold between {fewest} and {total} rows."
        for label, size in windows.items()
        if years and not fewest <= size <= total
    ]
    windows = {label: size for label, size in windows.items() if fewest <= size <= total}
    tables = []
    for label, size in (
        {"recursive": min(windows.values(), default=min(2 * fewest, total))} | windows
    ).items():
        ends = np.arange(size, total + 1)
        firsts = ends - size if label in windows else 0 * ends
        cross = products[ends] - products[firsts]
        # A series may stand still for a whole window, which does the covariance no harm.
        explained = cross[:, :n, n:] @ np.linalg.pinv(cross[:, n:, n:], hermitian=True) @ cross[:, n:, :n]
        covariances = (cross[:, :n, :n] - explained) / (ends - firsts)[:, None, None]
        axes = {"window": [label], "date": sample.dates[ends - 1].to_timestamp()}
        axes |= {"variable": sample.names, "other": sample.names}
        tables.append(long_table(axes, estimate=covariances * np.outer(form.units, form.units)))
    return pd.concat(tables, ignore_index=True), notes


def break_sensitivity(estimate: Estimate, reach: int) -> pd.DataFrame:
    """The model with one break at a time moved by up to `reach` rows, wherever it can be estimated."""
    form, names, cases, impacts = estimate.form, estimate.form.sample.names, [], []
    for moved in range(1, len(form.edges) - 1):
        for shift in range(-reach, reach + 1):
            edges = form.edges + shift * (np.arange(len(form.edges)) == moved)
            if np.diff(edges).min() <= 0:
                continue
            try:
                other = replace(form, edges=edges, weights=None).checked()
            except InputError:
                continue
            if found := estimate.follow(other.covariances, other.sizes):
                problem = replace(estimate.problem, covariances=other.covariances, sizes=other.sizes)
                test = chi_squared("", max(found[1] - problem.floor, 0), problem.pattern.n_restrictions)
                date = form.sample.dates[edges[moved] - 1].to_timestamp()
                cases.append((moved, shift, date, other.log_likelihoods.sum(), test.statistic, test.p_value))
                impacts.append(found[0] * form.units[:, None])
    axes = {"case": range(len(cases)), "regime": range(1, len(form.edges)), "variable": names, "shock": names}
    described = pd.DataFrame(
        cases, columns=["break", "shift", "date", "log_likelihood", "statistic", "p_value"]
    )
    return described.join(long_table(axes, estimate=np.array(impacts)).set_index("case")).reset_index(
        drop=True
    )
