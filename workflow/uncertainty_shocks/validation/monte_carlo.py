"""Simulate CCM's bivariate model, estimate it, and keep each replication's posterior means and intervals."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.endogenous_sv.chain import Run, run_chain
from uncertainty_shocks.endogenous_sv.design import Form
from uncertainty_shocks.endogenous_sv.parameters import Parameters
from uncertainty_shocks.endogenous_sv.simulation import simulate
from uncertainty_shocks.mcmc.streams import stream

NAMES = ("GDP", "U")
INTERVAL = (0.05, 0.95)
COLUMNS = [
    "design",
    "specification",
    "scenario",
    "replication",
    "parameter",
    "truth",
    "estimate",
    "lower",
    "upper",
]


def true_parameters(truth: Mapping[str, float], specification: int) -> Parameters:
    values = {"nu": np.inf, **truth} | ({"beta": 0} if specification == 1 else {})
    single = ("phi", "psi", "beta", "alpha", "rho", "sigma2_eta", "log_h0", "nu")
    parameters = Parameters(
        Pi=np.array([[values["Pi_y"], values["Pi_m"]]], dtype=float),
        A=np.eye(1),
        delta=np.array([values["delta_y"], values["delta_m"]], dtype=float),
        sigma2_u=np.array(values["sigma2_u"], dtype=float),
        **{name: np.array([values[name]], dtype=float) for name in single},
    )
    if (root := np.abs(np.linalg.eigvals(parameters.reduced_form())).max()) >= 1:
        raise InputError(f"its `truth` is not stationary: the largest root is {root:.3f}.")
    return parameters


def replicate(
    cell: Mapping[str, Any], numbers: range, progress: Callable[[float], None] = lambda share: None
) -> pd.DataFrame:
    """COLUMNS for some replications of one design and specification. Its scenarios share random numbers."""
    design, specification, rows = cell["design"], cell["specification"], []
    run = Run(sampler=cell["sampler"], burn_in=cell["burn_in"], draws=cell["draws"], thin=1)
    for done, number in enumerate(numbers):
        progress(done / len(numbers))
        for label, scenario in cell["scenarios"].items():
            truth = true_parameters(scenario["truth"], specification)
            rng = stream(cell["seed"], "monte_carlo", design, specification, number)
            # One more period serves as the first lag.
            values = simulate(truth, cell["periods"] + 1, rng)[0]
            form = Form(specification, scenario["restrict"], scenario["errors"], cell["priors"])
            try:
                draws = run_chain(values, 1, rng, form, run).named(NAMES)
            except InputError:
                draws = {}  # a failed replication keeps its rows, empty, and is counted
            for name, value in truth.named(NAMES).items():
                if name in draws or not draws:
                    summary = (
                        (draws[name].mean(), *np.quantile(draws[name], INTERVAL, method="weibull"))
                        if draws
                        else [np.nan] * 3
                    )
                    rows.append((design, specification, label, number, name, float(value), *summary))
    return pd.DataFrame(rows, columns=COLUMNS)
