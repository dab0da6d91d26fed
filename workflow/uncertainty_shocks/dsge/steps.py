"""Solve the calibrated model, and tabulate its responses to the two volatility shocks."""

from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError, listed, suggest
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.results import Result, conform, long_table
from uncertainty_shocks.core.schema import Schema, checked
from uncertainty_shocks.dsge import signs
from uncertainty_shocks.dsge.derivatives import formulas
from uncertainty_shocks.dsge.economy import MECHANISM, OBSERVABLES, PERCENT, SHOCKS, Economy
from uncertainty_shocks.dsge.gertler_karadi import SYSTEM, VARIABLES
from uncertainty_shocks.dsge.pruning import stochastic_steady_state
from uncertainty_shocks.dsge.system import Unsolvable
from uncertainty_shocks.estimation.model import Model


def warm_up() -> None:
    formulas(SYSTEM)


def summarise(model: Model) -> Result:
    options = model.options
    calibration, horizon, last = options["calibration"], options["horizon"], options["spread_horizon"]
    grids, economy = _grids(options), _solved(calibration)
    at_rest, variances = economy.variances(horizon)
    volatilities = PERCENT / 2 * np.log1p(variances / at_rest)
    spreads = signs.least_spreads(economy, last)

    def by_horizon(names: tuple[str, ...], values: Floats) -> pd.DataFrame:
        return long_table(
            {"shock": SHOCKS, "variable": names, "horizon": range(horizon + 1)}, estimate=values
        )

    moments = {"mean": economy.responses(horizon), "variance": variances}
    responses = [by_horizon(OBSERVABLES, values).assign(moment=name) for name, values in moments.items()]
    tables = {
        "responses": conform("responses", pd.concat(responses, ignore_index=True)),
        "parameters": _parameters_table(economy),
        "tests": conform("tests"),
        "volatilities": by_horizon(OBSERVABLES, volatilities),
        "mechanism": by_horizon(tuple(MECHANISM), economy.mechanism(horizon)),
        "steady_state": _steady_state_table(economy),
        "signs": signs.signs_table(volatilities[..., 0], spreads, last),
        "calibrations": signs.sweep_table(calibration, grids, last, model.progress),
    }
    notes = economy.caveats()
    if (outcome := signs.outcome(spreads)) != signs.AS_ASSUMED:
        notes.append(
            f"At this calibration a rising spread does not single out quality volatility: {outcome}."
        )
    result = Result(tables, notes)
    if len(doubtful := tables["calibrations"].query("caveat != ''")):
        result.notes.append(
            f"Risk moves the steady state so far that the solution is in doubt at {len(doubtful)} of the "
            f"sweep's points, in {listed(doubtful['parameter'].unique())}. See the column `caveat`."
        )
        result.only_on[result.notes[-1]] = ["calibrations"]
    return result


def _declared() -> dict[str, Schema]:
    return dict(method_named("dsge").schema["properties"]["calibration"]["properties"])


def _solved(calibration: dict[str, float]) -> Economy:
    try:
        return Economy(calibration)
    except Unsolvable as failure:
        changes = [f"{k}: {v:g}" for k, v in calibration.items() if v != _declared()[k]["default"]]
        failure.args = (f"{failure} It differs from the default in {listed(changes)}.",)
        raise


def _grids(options: dict[str, Any]) -> dict[str, Floats]:
    declared = _declared()
    for name, ends in options["sweep"].items():
        if name not in declared:
            raise InputError(f"sweep: no parameter is named '{name}'. {suggest(name, declared)}")
        checked(ends, {"type": "array", "items": declared[name]}, f"sweep.{name}")
        if ends[0] >= ends[1]:
            raise InputError(f"sweep.{name} must run from a lower value to a higher one, not {ends}.")
    if options["sweep_points"] == 1:
        raise InputError("sweep_points must be at least 2, or 0 for no sweep.")
    count = options["sweep_points"]
    return {name: np.linspace(low, high, count) for name, (low, high) in options["sweep"].items()}


def _parameters_table(economy: Economy) -> pd.DataFrame:
    constants = economy.constants
    rows = [(name, value, _declared()[name]["description"]) for name, value in economy.calibration.items()]
    rows += [
        ("psi", constants["risk"] / constants["kappa"], "implied: (1 − sigma)/(1 − 1/ies)"),
        ("gamma_1", constants["gamma_1"], "implied: slope of depreciation in utilisation"),
        ("omega", constants["omega"], "implied: new bankers' share of assets"),
    ]
    table = pd.DataFrame(rows, columns=["parameter", "estimate", "meaning"])
    if economy.calibration["ies"] == 1:
        table.loc[table["parameter"] == "psi", "estimate"] = np.nan
    return conform("parameters", table)


def _steady_state_table(economy: Economy) -> pd.DataFrame:
    levels, shift = economy.solution.steady_state, stochastic_steady_state(economy.solution)
    in_levels = np.isin(SYSTEM.variables, SYSTEM.in_levels)
    return pd.DataFrame(
        {
            "variable": SYSTEM.variables,
            "meaning": list(VARIABLES.values()),
            "deterministic": levels,
            "stochastic": np.where(in_levels, levels + shift, levels * np.exp(shift)),
        }
    )
