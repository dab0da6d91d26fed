"""The tables of a local projection: responses with their bands, and the tests of its instrument and state."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.core.results import Result, conform, long_table
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.local_projections.design import STATES, Design, design_of, leads
from uncertainty_shocks.local_projections.projections import Projections, project
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.bands import normal_band
from uncertainty_shocks.var.diagnostics import Outcome, chi_squared
from uncertainty_shocks.var.outliers import outlier_notes
from uncertainty_shocks.var.ratios import bartlett_sums, strength_notes, unbounded_notes
from uncertainty_shocks.var.tabulate import by_horizon

SIMULATIONS = 20_000
DIFFERENCE_COLUMNS = ["variable", "horizon", "estimate", "se", "lower", "upper", "p_value"]
warm_up = dynamics.warm_up


def bandwidths(model: Model) -> list[int]:
    options = model.options
    fixed = 0 if options["errors"] == "lag_augmented" else options.get("newey_west_lags")
    return [h + 1 if fixed is None else fixed for h in range(options["horizon"] + 1)]


def shock_sd(design: Design) -> float:
    """The standard deviation of the part of the shock that the controls do not predict."""
    shock, controls = design.shocks[design.usable].sum(axis=1), design.controls[design.usable]
    slopes, _, rank, _ = np.linalg.lstsq(controls, shock)
    return float(np.linalg.norm(shock - controls @ slopes) / np.sqrt(len(shock) - rank))


def projections(model: Model, design: Design | None = None) -> list[tuple[list[str], Projections]]:
    """For the variables in levels, and for the cumulated ones, which may have fewer rows."""
    design, found = design or design_of(model), []
    model.cumulated(np.zeros((1, len(model.names), 1)))  # refuses an unknown name
    for cumulated in False, True:
        if names := [name for name in model.names if (name in model.options["cumulate"]) == cumulated]:
            ahead = leads(
                model.data[names].to_numpy(), design.unusable_leads, model.options["horizon"], cumulated
            )
            found.append((names, project(design, *ahead, bandwidths(model))))
    return found


def summarise(model: Model) -> Result:
    options, design = model.options, design_of(model)
    groups = projections(model, design)
    size = next(iter(options.get("shock_size", {}).values()), 1)
    responses = pd.concat(_response_table(model, names, found, size) for names, found in groups)
    tests, notes = _first_stage(model, groups[0][1]) if "instrument" in options else ([], [])
    differences = pd.DataFrame(columns=DIFFERENCE_COLUMNS)
    if "state" in options:
        parts = [_differences(model, names, found, size) for names, found in groups]
        differences = _in_order(model, pd.concat(table for table, _ in parts))
        tests += [test for _, own in parts for test in own]
    notes += unbounded_notes(responses["lower"].to_numpy(), options["level"])
    notes += outlier_notes(model.sample(), options["exclude"]) + model.data_notes()
    tables = {
        "responses": conform("responses", _in_order(model, responses, "regime")),
        "parameters": conform(
            "parameters", pd.DataFrame({"parameter": ["shock_sd"], "estimate": shock_sd(design)})
        ),
        "tests": conform("tests", pd.DataFrame(tests)),
        "state_differences": differences,
    }
    return Result(tables, notes)


def _in_order(model: Model, table: pd.DataFrame, *first: str) -> pd.DataFrame:
    ordered = table.assign(place=table["variable"].map(model.names.index))
    return ordered.sort_values([*first, "place", "horizon"], ignore_index=True).drop(columns="place")


def _response_table(model: Model, names: list[str], found: Projections, size: float) -> pd.DataFrame:
    ratio, robust = (
        found.responses.times(size),
        model.options.get("bands") != "delta" and "instrument" in model.options,
    )
    columns: Arrays = {"estimate": ratio.estimate, "se": ratio.error}
    columns |= ratio.sets(model.levels) if robust else normal_band(ratio.estimate, ratio.error, model.levels)
    if model.options["simultaneous"]:
        critical = np.quantile(_largest_t(model, found.influence), model.options["level"], axis=0)
        band = {
            "lower": ratio.estimate - critical * ratio.error,
            "upper": ratio.estimate + critical * ratio.error,
        }
        band = ratio.accepted(critical) if robust else band
        columns |= {f"simultaneous_{side}": band[side] for side in ("lower", "upper")}
    columns["rows"] = np.broadcast_to(found.rows[:, None, None], ratio.estimate.shape)
    tables = [
        by_horizon(
            "responses", names, [model.shock_name], **{key: array[..., [k]] for key, array in columns.items()}
        )
        for k in range(ratio.estimate.shape[2])
    ]
    if len(tables) == 1:
        return tables[0]
    return pd.concat(table.assign(regime=k + 1, state=STATES[k]) for k, table in enumerate(tables))


def _largest_t(model: Model, influence: Floats) -> Floats:
    """Draws (simulation, ...) of the largest |t| over the horizons, from influences (horizon, T, ...)."""
    noise = model.stream("simultaneous").standard_normal((len(influence), SIMULATIONS))
    largest = np.empty((SIMULATIONS, *influence.shape[2:]))
    for cell in np.ndindex(influence.shape[2:]):
        scores = influence[:, :, *cell]
        units = scores / np.maximum(np.linalg.norm(scores, axis=1, keepdims=True), np.finfo(float).tiny)
        values, vectors = np.linalg.eigh(units @ units.T)
        root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
        largest[:, *cell] = np.abs(root @ noise).max(axis=0)
    return largest


def _first_stage(model: Model, found: Projections) -> tuple[list[Outcome], list[str]]:
    tests, notes, robust_f = [], [], 1 / found.responses.of_divisor[0, 0]
    for k, (usual, robust) in enumerate(zip(found.usual_f, robust_f)):
        label, subject = ("", "The instrument")
        if len(robust_f) > 1:
            label, subject = f"[{STATES[k]}]", f"In the {STATES[k]} state the instrument"
        tests += [
            chi_squared(f"first_stage{label}", usual, 1),
            chi_squared(f"first_stage_robust{label}", robust, 1),
        ]
        notes += strength_notes(usual, robust, model.options.get("bands") != "delta", subject)
    return tests, notes


def _differences(
    model: Model, names: list[str], found: Projections, size: float
) -> tuple[pd.DataFrame, list[Outcome]]:
    """The high state's responses less the low one's, and for each variable the test of the largest |t|."""
    estimate, influence = size * np.diff(found.responses.estimate)[..., 0], np.diff(found.influence)[..., 0]
    variances = [
        (bartlett_sums(scores, lags) ** 2).sum(axis=0) for scores, lags in zip(influence, bandwidths(model))
    ]
    error = abs(size) * np.sqrt(variances)
    t = np.abs(np.divide(estimate, error, out=np.zeros_like(error), where=error > 0))
    columns = {"estimate": estimate, "se": error} | normal_band(estimate, error, model.levels)
    columns["p_value"] = np.where(error > 0, 2 * ndtr(-t), np.nan)
    axes = {"variable": names, "horizon": range(len(t))}
    p_values = (1 + (_largest_t(model, influence) >= t.max(axis=0)).sum(axis=0)) / (1 + SIMULATIONS)
    tests = [
        Outcome(f"state_difference[{name}]", largest, count, p_value)
        for name, largest, count, p_value in zip(names, t.max(axis=0), (error > 0).sum(axis=0), p_values)
    ]
    return long_table(axes, **{key: array.T for key, array in columns.items()}), tests
