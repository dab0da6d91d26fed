"""The identified set beside the paper's 1.5 million rotations in batched numpy, and its cost by size.

With a mirror folder as the argument, the problem is LMN's own. Without, it is simulated.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.plan.config import shipped_papers
from uncertainty_shocks.shock_restrictions import steps
from uncertainty_shocks.shock_restrictions.identified_set import Range
from uncertainty_shocks.shock_restrictions.problem import Problem
from uncertainty_shocks.shock_restrictions.search import exact_set
from uncertainty_shocks.shock_restrictions.system import make_system

ROTATIONS, BATCH, HORIZON = 1_500_000, 100_000, 60
Value = TypeVar("Value")


def timed(function: Callable[[], Value], repeats: int = 1) -> tuple[float, Value]:
    """CPU seconds of one call, and its result."""
    start = time.process_time()
    results = [function() for _ in range(repeats)]
    return (time.process_time() - start) / repeats, results[-1]


def model_of(data: pd.DataFrame, external: pd.DataFrame, constraints: dict[str, Any]) -> Model:
    options = checked({"constraints": constraints, "lags": 6}, method_named("shock_restrictions").schema)
    return Model("benchmark", 2019, options, data, external)


def authors_model(mirror: Path) -> Model:
    file = read_file(mirror / "lmn" / "Replication_data_Ludvigson.xlsx")
    gold = read_file(mirror / "lmn" / "MacroTrends_Data_Download.csv")["real"]
    external = pd.DataFrame({"stock_return": file["S"], "gold_return": np.log(gold).diff()})
    data = file[["Um", "ip", "Uf"]].set_axis(["UM", "Y", "UF"], axis=1)
    return model_of(data, external, shipped_papers()["lmn"]["models"]["lmn_base"]["constraints"])


def simulated_model(n: int) -> Model:
    """658 months, with three events on each of the first two shocks and a correlation on the first."""
    rng, dates = np.random.default_rng(n), pd.period_range("1960-07", periods=658, freq="M")
    shocks = pd.DataFrame(rng.standard_t(5, (len(dates), n)) * np.sqrt(0.6), dates, list("abcdefgh"[:n]))
    impact = np.eye(n) + 0.3 * rng.uniform(-1, 1, (n, n))
    data = (shocks @ impact.T).ewm(alpha=0.1).mean().set_axis(shocks.columns, axis=1)
    constraints: dict[str, Any] = {"proxy": {"shock": "a", "correlation": "s", "at_least": 0.2}}
    for name in "ab":
        for date, size in shocks[name].iloc[6:].nlargest(3).items():
            constraints[f"{name} {date}"] = {"shock": name, "date": str(date), "at_least": 0.8 * size}
    return model_of(data, pd.DataFrame({"s": shocks["a"] + rng.standard_normal(len(dates))}), constraints)


def plain_rotations(problem: Problem, theta: Floats) -> Range:
    """The paper's search: QR of normal matrices, with each constraint reduced to one product first."""
    system, rng, kept = make_system(problem.conditions, problem.reduced), np.random.default_rng(0), []
    for _ in range(ROTATIONS // BATCH):
        q = np.linalg.qr(rng.standard_normal((BATCH, system.n, system.n)))[0]
        q *= np.sign(np.einsum("jd,rdj->rj", problem.reduced.factor, q))[:, None]
        passes = np.einsum("md,rdm->rm", system.caps.normal, q[:, :, system.caps.column]) >= system.caps.level
        kept.append(q[np.any([passes[:, branch].all(axis=1) for branch in system.branches], axis=0)])
    responses = theta[None] @ np.concatenate(kept)[:, None]
    return responses.min(axis=0), responses.max(axis=0)


def true_set(problem: Problem, theta: Floats) -> Range:
    system = make_system(problem.conditions, problem.reduced)
    return exact_set(system, np.random.default_rng(0)).ranges(theta)


def main() -> None:
    model = authors_model(Path(sys.argv[1])) if sys.argv[1:] else simulated_model(3)
    problem = Problem(model)
    theta = problem.reduced.responses(HORIZON)
    steps.bootstrap(model, range(20))
    ours, (lower, upper) = timed(lambda: true_set(problem, theta), 200)
    plain, (plain_lower, plain_upper) = timed(lambda: plain_rotations(problem, theta))
    encloses = bool((lower <= plain_lower).all() and (upper >= plain_upper).all())
    covered = (plain_upper - plain_lower) / (upper - lower)
    print(
        f"True set {1e3 * ours:.2f} ms, plain rotations {plain:.2f} s: {plain / ours:,.0f}x (target 1,000x)"
    )
    print(
        f"It encloses them: {encloses}. They cover {covered.mean():.0%} of it, {covered.min():.0%} at worst."
    )
    each = timed(lambda: steps.bootstrap(model, range(2000)))[0] / 2000
    print(f"One bootstrap replication: {1e3 * each:.2f} ms, so 169,000 take {169_000 * each:.0f} CPU seconds")

    print("variables  set of responses  one replication")
    steps.bootstrap(simulated_model(2), range(1))
    for n in range(2, 9):
        print(f"{n:9}  {_costs(simulated_model(n))}")


def _costs(model: Model) -> str:
    problem, count = Problem(model), 200 if len(model.names) < 4 else 10
    estimate = timed(lambda: true_set(problem, problem.reduced.responses(HORIZON)))[0]
    replication = timed(lambda: steps.bootstrap(model, range(count)))[0] / count
    return f"{1e3 * estimate:13.1f} ms  {1e3 * replication:12.1f} ms"


if __name__ == "__main__":
    main()
