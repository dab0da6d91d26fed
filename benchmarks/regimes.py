"""One bootstrap replication beside plain numpy and scipy.optimize, and the coverage of the bands.

`speed` times ABCF's two models: on their data if a mirror folder follows, and else on simulated data.
`coverage` simulates; a number that follows is the count of samples. With no argument both run.
"""

import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.plan.config import shipped_papers
from uncertainty_shocks.regimes import effects, steps
from uncertainty_shocks.regimes.bootstrap import Bootstrap, long_run
from uncertainty_shocks.var import dynamics

HORIZON, LEVEL, TARGET = 60, 0.9, 50
BREAKS, SIZES, LAGS = ["1984-03", "2007-12"], (280, 285, 88), 4
PATTERNS = {
    name: shipped_papers()["abcf"]["models"][f"abcf_{name}"]["impact"] for name in ("exogenous", "endogenous")
}
# Two persistent series and a growth rate, as in the paper, with largest roots near 0.94.
SLOPES = np.zeros((3, 1 + 3 * LAGS, 3))
SLOPES[:, 1:4] = np.array([[1.4, -0.02, 0.02], [-0.1, 0.3, -0.03], [0.01, 0, 1.3]]).T
SLOPES[:, 4:7] = np.diag([-0.45, 0.1, -0.36])
SLOPES[1, 2, 1] = 0.1
EXOGENOUS = np.array(
    [
        [[1.1, 0, 0], [-0.2, 1.1, 0], [0, 0, 1.0]],
        [[0.8, 0, 0.3], [-0.1, 0.7, 0], [0, 0, 1.0]],
        [[0.8, 0, 0.4], [-0.2, 0.9, -0.1], [0, 0, 0.8]],
    ]
)
SCALED = np.array([[1, 0.3, 0.2], [-0.3, 1, -0.2], [0.2, 0.1, 1]]) * np.array(
    [[[1, 1, 1]], [[0.5, 1, 1.8]], [[1.5, 0.6, 1]]]
)


def simulated(impact: Floats, rng: np.random.Generator) -> pd.DataFrame:
    path: Floats = np.zeros((100 + sum(SIZES), 3))
    first = LAGS
    for slopes, matrix, end in zip(SLOPES, impact, 100 + np.cumsum(SIZES)):
        rows, first = np.arange(first, end), end
        path = dynamics.simulate(slopes, path, rows, rng.standard_normal((len(rows), 3)) @ matrix.T)
    dates = pd.period_range("1960-08", periods=LAGS + sum(SIZES), freq="M", name="date")
    return pd.DataFrame(path[-len(dates) :], dates, ["UM", "Y", "UF"])


def model_of(data: pd.DataFrame, seed: int = 0, **options: Any) -> Model:
    options = checked({"breaks": BREAKS, "lags": LAGS, **options}, method_named("regimes").schema)
    return Model("benchmark", seed, options, data)


def plain_responses(coefficients: Floats, bias: Floats, impact: Floats) -> Floats:
    """Kilian's correction, in his steps of 0.01, and then powers of the companion matrix."""
    if dynamics.largest_root(coefficients) < 1:
        shares = (
            s for s in np.arange(100, -1, -1) / 100 if dynamics.largest_root(coefficients - s * bias) < 1
        )
        coefficients = coefficients - next(shares) * bias
    companion, n = dynamics.companion(coefficients), len(impact)
    states = [np.vstack([impact, np.zeros((len(companion) - n, n))])]
    for _ in range(HORIZON):
        states.append(companion @ states[-1])
    return np.array(states)[:, :n]


def plain_replication(bootstrap: Bootstrap, rng: np.random.Generator) -> Floats:
    """The impact matrices of the same sample, from the same starts, by BFGS."""
    estimate, form, pattern = bootstrap.estimate, bootstrap.estimate.form, bootstrap.estimate.problem.pattern
    path, innovations = form.sample.values.copy(), bootstrap.resampler.innovations(rng)
    for coefficients, span in zip(bootstrap.truth, form.spans):
        for t, innovation in zip(form.sample.rows[span], innovations[span]):
            path[t] = coefficients[0] + path[t - LAGS : t][::-1].ravel() @ coefficients[1:] + innovation
    targets, regressors = form.sample.design(path)
    fitted = [np.linalg.lstsq(regressors[span], targets[span])[0] for span in form.spans]
    residuals = [targets[span] - regressors[span] @ own for span, own in zip(form.spans, fitted)]
    covariances = np.array([e.T @ e / (len(e) - regressors.shape[1]) for e in residuals])
    shares = form.sizes / form.sizes.sum()

    def objective(theta: Floats) -> float:
        implied = (impact := pattern.impact(theta)) @ impact.mT
        traces = np.trace(np.linalg.solve(implied, covariances), axis1=1, axis2=2)
        return float(shares @ (np.linalg.slogdet(implied).logabsdet + traces))

    optima = [minimize(objective, start, method="BFGS", tol=1e-6) for start in estimate.starts]
    least = min(optimum.fun for optimum in optima)
    equals = [estimate.aligned(pattern.impact(o.x)) for o in optima if o.fun < least + 1e-7]
    impacts = min(
        (impact for impact in equals if impact is not None),
        key=lambda impact: ((impact - estimate.chosen.impact) ** 2).sum(),
        default=np.full_like(covariances, np.nan),
    )
    assert bootstrap.bias is not None
    for coefficients, bias, impact in zip(fitted, bootstrap.bias, impacts):
        plain_responses(coefficients, bias, impact)
    return impacts


def speed(mirror: str | None = None) -> None:
    data = simulated(EXOGENOUS, np.random.default_rng(0))
    if mirror:
        data = read_file(Path(mirror) / "abcf" / "DataSet.xlsx").loc[
            "1960-08":"2015-04", ["UM1", "Dprod", "UF1"]
        ]
    for name, plain_count, count in ("exogenous", 40, 1000), ("endogenous", 8, 300):
        model = model_of(data, impact=PATTERNS[name])
        bootstrap = Bootstrap(steps.point_estimate(model), 1, model.streams("bias", range(1000)))
        bootstrap.replicate(model.streams("bootstrap", range(1)))
        start = time.process_time()
        draws = bootstrap.replicate(model.streams("bootstrap", range(count)))
        for i in range(len(SIZES)):
            effects.response_band(draws["coefficients"][:, i], draws["impact"][:, i], HORIZON, LEVEL)
        ours, start = (time.process_time() - start) / count, time.process_time()
        impacts = [
            plain_replication(bootstrap, rng) for rng in model.streams("bootstrap", range(plain_count))
        ]
        plain = (time.process_time() - start) / plain_count
        gaps = np.abs(np.array(impacts) - draws["impact"][:plain_count]).max(axis=(1, 2, 3))
        print(
            f"{name}, {len(bootstrap.estimate.starts)} start(s): {1e3 * ours:.2f} ms against "
            f"{1e3 * plain:.0f} ms, {plain / ours:.0f} times faster (target {TARGET}). The optima agree to "
            f"0.001 standard deviations in {(gaps < 1e-3).sum()} of {plain_count}; the median gap is "
            f"{np.median(gaps):.0e}."
        )


def covered(impact: Floats, number: int, /, **options: Any) -> dict[str, float]:
    """The share of one sample's bands that hold the truth. Entries that are fixed do not count."""
    data = simulated(impact, np.random.default_rng([1, number]))
    model = model_of(data, number, starts=20, **options)
    estimate, draws = steps.point_estimate(model), steps.bootstrap(model, range(199))
    draws = {key: array[np.isfinite(draws["impact"]).all(axis=(1, 2, 3))] for key, array in draws.items()}
    units, inside = estimate.form.units[:, None], []
    for i, (slopes, matrix) in enumerate(zip(SLOPES, impact)):
        band = effects.response_band(draws["coefficients"][:, i], draws["impact"][:, i], 24, LEVEL)
        truth = dynamics.responses(slopes, matrix, 24) / units
        inside.append(np.where(truth == 0, np.nan, (band["lower"] <= truth) & (truth <= band["upper"])))
    table, sums = effects.multiplier_table(estimate, draws, LEVEL)[0], long_run(SLOPES, impact).ravel()
    shares = {f"h = {h}": float(np.nanmean(np.array(inside)[:, h])) for h in (0, 1, 6, 12, 24)}
    shares |= {f"regime {i + 1}": float(np.nanmean(cells)) for i, cells in enumerate(inside)}
    return shares | {"long run": float(((table["lower"] <= sums) & (sums <= table["upper"])).mean())}


def coverage(samples: str = "200") -> None:
    designs: dict[str, tuple[Floats, dict[str, Any]]] = {
        "exogenous": (EXOGENOUS, {"impact": PATTERNS["exogenous"], "bias_replications": 200}),
        "exogenous, no bias correction": (
            EXOGENOUS,
            {"impact": PATTERNS["exogenous"], "bias_replications": 0},
        ),
        "Lanne-Lütkepohl": (SCALED, {"bias_replications": 200}),
    }
    print(f"Coverage of {LEVEL:.0%} bands in {samples} samples of {SIZES} rows (target {LEVEL:.2f}):")
    for name, (impact, options) in designs.items():
        table = pd.DataFrame(covered(impact.astype(float), i, **options) for i in range(int(samples)))
        cells = ", ".join(f"{key}: {value:.3f}" for key, value in table.mean().items())
        print(f"{name}. {cells}. Standard errors are at most {table.sem().max():.3f}.", flush=True)


def main() -> None:
    steps.warm_up()
    parts = {"speed": speed, "coverage": coverage}
    for name in sys.argv[1:2] or parts:
        parts[name](*sys.argv[2:3])


if __name__ == "__main__":
    main()
