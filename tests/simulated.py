"""Simulated data that several test modules use."""

import numpy as np
import pandas as pd


def months(count, start="1980-01"):
    return pd.period_range(start, periods=count, freq="M", name="date")


def simulated_var(n=3, periods=240, seed=0):
    """Data from a stable VAR(1), and the structural shocks behind them."""
    rng = np.random.default_rng(seed)
    slopes = 0.6 * np.eye(n) + rng.uniform(-0.3, 0.3, (n, n)) / n
    impact = np.eye(n) + rng.uniform(-0.5, 0.5, (n, n)) * (1 - np.eye(n))
    shocks, values = rng.standard_normal((periods, n)), np.zeros((periods, n))
    for t in range(periods):
        values[t] = 0.2 + slopes @ values[t - 1] + impact @ shocks[t]
    return (pd.DataFrame(array, months(periods), list("abcdefghij"[:n])) for array in (values, shocks))


def as_array(table, column, first="horizon"):
    """A long table's column as (horizon or date, variable, shock), with names in order of appearance."""
    labels = [table[key].unique() for key in (first, "variable", "shock")]
    ordered = table.set_index([first, "variable", "shock"])[column].reindex(
        pd.MultiIndex.from_product(labels)
    )
    return ordered.to_numpy(dtype=float).reshape([len(axis) for axis in labels])
