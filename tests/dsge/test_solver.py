"""The general solver, on models whose solutions are known."""

import os
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
import sympy

from running import CHECKOUT
from uncertainty_shocks.dsge.derivatives import cache_file, formulas
from uncertainty_shocks.dsge.perturbation import solve
from uncertainty_shocks.dsge.pruning import simulate, stochastic_steady_state
from uncertainty_shocks.dsge.system import ManySolutions, NoStableSolution, NoSteadyState, System

# Brock and Mirman (1972), in levels so that every order counts: k = alpha beta exp(z) k(-1)^alpha.
GROWTH = System(
    (
        "1 / c = beta * alpha * output(+1) / k / c(+1)",
        "c + k = output",
        "z = rho * z(-1) + size * shock",
    ),
    ("k", "z", "c"),
    ("shock",),
    in_levels=("k", "z", "c"),
    shorthands=("output = exp(z) * k(-1)^alpha",),
)
ALPHA, BETA, RHO = 0.36, 0.95, 0.8
CAPITAL = (ALPHA * BETA) ** (1 / (1 - ALPHA))


def growth_solution(size):
    parameters = {"alpha": ALPHA, "beta": BETA, "rho": RHO, "size": size}
    return solve(GROWTH, parameters, {"k": 0.25, "z": 0.1, "c": 0.3})


def derivatives(expression, point, order):
    values = [float(expression.diff(*by).subs(point)) for by in product(point, repeat=order)]
    return np.reshape(values, [len(point)] * order)


def test_the_growth_model_has_its_closed_form():
    solution = growth_solution(0.1)
    k, z, shock = sympy.symbols("k z shock")
    output, point = sympy.exp(RHO * z + 0.1 * shock) * k**ALPHA, {k: CAPITAL, z: 0, shock: 0}
    assert solution.steady_state == pytest.approx([CAPITAL, 0, CAPITAL**ALPHA - CAPITAL], abs=1e-11)
    for order, ours in enumerate((solution.g_w, solution.g_ww, solution.g_www), start=1):
        exact = derivatives(output, point, order)
        np.testing.assert_allclose(ours[0], ALPHA * BETA * exact, rtol=1e-8)
        np.testing.assert_allclose(ours[2], (1 - ALPHA * BETA) * exact, rtol=1e-8)
    assert max(np.abs(solution.g_tt).max(), np.abs(solution.g_wtt).max()) < 1e-10


def test_the_error_of_a_pruned_path_is_of_fourth_order():
    shocks = np.random.default_rng(0).standard_normal((50, 1))

    def error(size):
        k, z, exact = CAPITAL, 0, []
        for shock in shocks[:, 0]:
            z = RHO * z + size * shock
            exact.append(k := ALPHA * BETA * np.exp(z) * k**ALPHA)
        return np.abs(CAPITAL + simulate(growth_solution(size), shocks)[:, 0] - exact).max()

    assert error(0.02) / error(0.01) == pytest.approx(16, rel=0.03)


def test_the_risk_terms_match_burnsides_asset_price():
    """Burnside (1998): the price is the sum of beta^i exp(theta mean i + τ² risk_i + slope_i (x − mean))."""
    beta, theta, mean, rho, size = 0.95, -1.5, 0.02, 0.6, 0.03
    system = System(
        ("p = beta * exp(theta * x(+1)) * (1 + p(+1))", "x = (1 - rho) * mean + rho * x(-1) + size * shock"),
        ("p", "x"),
        ("shock",),
        in_levels=("p", "x"),
    )
    parameters = {"beta": beta, "theta": theta, "mean": mean, "rho": rho, "size": size}
    solution = solve(system, parameters, {"p": 10, "x": 0})
    i = np.arange(1, 2000)
    weight, loading = (beta * np.exp(theta * mean)) ** i, theta * (1 - rho**i) / (1 - rho)
    slope, risk, x_w = rho * loading, np.cumsum((size * loading) ** 2) / 2, np.array([rho, size])
    assert solution.steady_state[0] == pytest.approx(weight.sum())
    assert solution.g_tt[0] == pytest.approx(2 * weight @ risk, rel=1e-9)
    assert stochastic_steady_state(solution) == pytest.approx([weight @ risk, 0], rel=1e-9)
    np.testing.assert_allclose(solution.g_wtt[0], 2 * weight @ (risk * slope) * x_w, rtol=1e-9)
    cube = np.einsum("a,b,c", x_w, x_w, x_w)
    np.testing.assert_allclose(solution.g_www[0], weight @ slope**3 * cube, rtol=1e-9)


def test_the_chain_rule_agrees_with_sympys_own_differentiation():
    text = "(a^b / (1 + a * b)^2 - log(a + b^2))^3 * exp(-u * a / 2) + (b - 2)^2"
    system = System((f"0 = {text}", "b = 2"), ("a", "b"), ("u",), in_levels=("b",))
    ours = formulas(system).at({"a": 1.5, "b": 2})
    a, b, u = sympy.symbols("a b u")
    exact = -sympy.sympify(text).subs(a, sympy.exp(a))
    today = np.eye(ours.n_arguments)[:, [2, 3, 6]]
    for order in 1, 2, 3:
        expected = derivatives(exact, {a: np.log(1.5), b: 2, u: 0}, order)
        np.testing.assert_allclose(ours.along(*[today] * order)[0], expected, rtol=1e-10)


@pytest.mark.parametrize(
    ("equations", "failure", "words"),
    [
        (("a = a(-1) / 2 + u", "b^2 = -1"), NoSteadyState, r"no steady state.*b\^2 = -1"),
        (("a = a(-1) / 2 + u", "log(b - 1) = 0"), NoSteadyState, "no finite real value"),
        (("a = 2 * a(-1) + u", "b = b(+1) / 2"), NoStableSolution, "no stable solution: 0 roots"),
        (("a = a(-1) + u", "b = b(+1) / 2"), NoStableSolution, "no stable solution: 0 roots"),
        (("a = 2 * a(-1) + u", "b = 2 * b(+1)"), NoStableSolution, "rank condition"),
        (("a = a(-1) / 2 + u", "b = 2 * b(+1)"), ManySolutions, "many solutions: 2 roots"),
        (("a + b = a(-1) / 2 + u", "2 * (a + b - u) = a(-1)"), ManySolutions, "do not determine"),
    ],
)
def test_each_failure_is_named(equations, failure, words):
    with pytest.raises(failure, match=words):
        solve(System(equations, ("a", "b"), ("u",), in_levels=("a", "b")), {}, {"a": 0, "b": 0})


def test_derivatives_are_derived_once_for_each_set_of_equations(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    def run(equation, rho):
        script = f"""
import sys
from uncertainty_shocks.dsge.derivatives import System, formulas
slope = formulas(System(('{equation}',), ('a',), ('u',), ('a',))).at(dict(a=0, rho={rho})).jacobian()[0, 2]
print(-slope, 'sympy' in sys.modules)"""
        environment = os.environ | {"PYTHONPATH": str(CHECKOUT / "workflow")}
        return subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).strip()

    assert run("a = rho * a(-1) + u", 0.5) == "0.5 True"
    assert run("a = rho * a(-1) + u", 0.8) == "0.8 False"
    assert run("a = rho^2 * a(-1) + u", 0.5) == "0.25 True"
    cache_file(System(("a = rho * a(-1) + u",), ("a",), ("u",), ("a",))).write_text('{"inputs": [')
    assert run("a = rho * a(-1) + u", 0.5) == "0.5 True"


def test_derivatives_use_the_spare_folder_and_a_changed_digit_is_noticed(tmp_path, monkeypatch):
    def slope():
        return -formulas.__wrapped__(system).at({"a": 0, "rho": 1}).jacobian()[0, 2]

    system = System(("a = 77 * rho * a(-1) + u",), ("a",), ("u",), ("a",))
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file" / "cache"))
    monkeypatch.setenv("UNCERTAINTY_SHOCKS_SPARE_CACHE", str(tmp_path / "spare"))
    assert slope() == 77
    (path,) = (tmp_path / "spare").iterdir()
    sound = path.read_text()
    head, body = sound.split("\n", 1)
    assert "77" in body
    path.write_text(f"{head}\n{body.replace('77', '78')}")
    assert slope() == 77 and path.read_text() == sound
