import numpy as np
import pandas as pd
import pytest

from restricted import PlainSet, identify, random_problem
from simulated import as_array, simulated_var
from uncertainty_shocks.shock_restrictions.identified_set import WalkedSet
from uncertainty_shocks.shock_restrictions.percentiles import quantiles
from uncertainty_shocks.shock_restrictions.polished_set import PolishedSet
from uncertainty_shocks.shock_restrictions.system import Caps, System

TABLES = {"responses": "horizon", "variance_shares": "horizon", "history": "date"}


def bounds(result, table):
    return (as_array(result[table], column, TABLES[table]) for column in ("set_lower", "set_upper"))


@pytest.mark.parametrize(
    ("n", "seed", "coverage"), [(2, 1, 0.99), (3, 1, 0.85), (3, 2, 0.85), (3, 3, 0.85), (4, 1, 0.6)]
)
def test_every_range_encloses_the_plain_search_and_little_more(n, seed, coverage):
    data, external, constraints = random_problem(n, seed)
    result = identify(data, constraints, external=external, rotations=100_000)
    plain = PlainSet(data, external, constraints, 150_000)
    for table, values in plain.tables(4).items():
        lower, upper = bounds(result, table)
        slack = 1e-5 + (1e-5 if n == 3 else 2e-3) * (upper - lower)
        assert (lower <= values.min(axis=0) + slack).all(), table
        assert (upper >= values.max(axis=0) - slack).all(), table
        assert np.ptp(values, axis=0).sum() > coverage * (upper - lower).sum(), table
    rates = result["constraints"].set_index("constraint")["pass_rate"]
    for name, passes in plain.passes.items():
        assert rates[name] == pytest.approx(passes.mean(), abs=0.008)


def random_system(rng, n=3):
    """Up to eight caps around one rotation, so that the set is not empty and may be tiny."""
    inside = np.linalg.qr(rng.standard_normal((n, n)))[0]
    column = np.concatenate([rng.integers(n, size=rng.integers(1, 9)), np.arange(n)])
    normal = rng.standard_normal((len(column), n))
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    normal[-n:] *= np.sign((normal[-n:] * inside).sum(axis=1, keepdims=True))
    level = (normal * inside[column]).sum(axis=1) - rng.choice([0.01, 0.1, 0.5]) * rng.uniform(
        0.2, 1, len(column)
    )
    level[-n:] = 0
    return System(Caps(column, normal, level), [list(range(len(column)))], normal, level)


def test_the_general_search_agrees_with_the_walk_of_three_variables():
    """Both return points of the set, so agreement shows that neither stops short of a bound."""
    rng, shortfalls = np.random.default_rng(0), []
    for _ in range(150):
        system, vectors = random_system(rng), rng.standard_normal((12, 3))
        matrices = vectors[:6, :, None] * vectors[6:, None] + vectors[6:, :, None] * vectors[:6, None]
        walked, polished = (
            WalkedSet(system, True),
            PolishedSet(system, True, rng),
        )
        for found in walked, polished:
            np.testing.assert_allclose(found.points @ found.points.swapaxes(1, 2) - np.eye(3), 0, atol=1e-7)
            heights = (found.points[:, system.caps.column] * system.caps.normal).sum(axis=2)
            assert len(heights) and (heights >= system.caps.level - 1e-8).all()
        for forms, quadratic in (vectors, False), (matrices, True):
            (low, high), (general_low, general_high) = (
                s.ranges(forms, quadratic) for s in (walked, polished)
            )
            assert (general_low >= low - 1e-4).all() and (general_high <= high + 1e-4).all()
            shortfalls.append(1 - (general_high - general_low) / (high - low))
    shortfalls = np.concatenate(shortfalls, axis=None)
    assert np.mean(shortfalls < 0.005) > 0.99


@pytest.mark.parametrize("n", [2, 3, 5, 8])
def test_without_constraints_the_impact_bounds_have_a_closed_form(n):
    data = next(simulated_var(n, 30 + 3 * n))
    covariance = np.cov(PlainSet(data, None, {}, 1).var.resid.T)
    lower, upper = (bound[0] for bound in bounds(identify(data, {}, horizon=0), "responses"))
    # Column j can point anywhere in the half where B_jj > 0.
    spread = np.sqrt(np.diag(covariance))[:, None]
    correlation = covariance / spread / spread.T
    rim = np.sqrt(np.maximum(1 - correlation**2, 0))
    np.testing.assert_allclose(upper / spread, np.where(correlation > 0, 1, rim), atol=2e-3)
    np.testing.assert_allclose(lower / spread, np.where(correlation < 0, -1, -rim), atol=2e-3)


@pytest.mark.parametrize("n", [2, 3, 4, 8])
@pytest.mark.parametrize("cosine", [-0.9, 0.0, 0.6, 1.0])
def test_percentiles_by_quadrature_equal_those_of_draws(n, cosine):
    q = np.random.default_rng(0).standard_normal((200_000, n))
    u = np.sign(q[:, 0]) * (cosine * q[:, 0] + np.sqrt(1 - cosine**2) * q[:, 1]) / np.linalg.norm(q, axis=1)
    shares = np.array([0.05, 0.25, 0.5, 0.75, 0.99])
    below = (u[:, None] <= quantiles(np.full(5, cosine), shares, n)).mean(axis=0)
    np.testing.assert_allclose(below, shares, atol=0.005)


def test_the_order_of_variables_and_constraints_changes_nothing():
    data, external, constraints = random_problem(3, 1)
    constraints["event"] |= {"at_least": {"percentile": 60}}
    first = identify(data, constraints, external=external)["responses"]
    second = identify(data[["c", "a", "b"]], dict(reversed(constraints.items())), external=external)[
        "responses"
    ]
    first, second = (t.set_index(["shock", "variable", "horizon"]).sort_index() for t in (first, second))
    pd.testing.assert_frame_equal(first, second, atol=1e-5)


def test_solutions_are_uniform_over_the_set():
    data, external, constraints = random_problem(3, 2)
    ours = as_array(
        identify(data, constraints, external=external, solutions=5000)["solutions"], "impact", "draw"
    )
    plain = PlainSet(data, external, constraints, 150_000).impact
    error = np.sqrt(ours.var(axis=0) / len(ours) + plain.var(axis=0) / len(plain))
    assert (np.abs(ours.mean(axis=0) - plain.mean(axis=0)) < 4 * error).all()


def test_variants_and_widths_equal_separate_models():
    data, external, constraints = random_problem(3, 1)
    result = identify(data, constraints, external=external, variants={"loose": {"without": ["event"]}})
    alone = identify(data, constraints | {"event": None}, external=external)
    variant = result["variants"].query("variant == 'loose'")
    np.testing.assert_allclose(variant["set_upper"], alone["responses"]["set_upper"])
    widths = [np.subtract(*bounds(r, "responses")).sum(axis=0) for r in (alone, result)]
    reported = result["constraints"].set_index("constraint")["width_without"]["event"]
    assert reported == pytest.approx(np.mean(widths[0] / widths[1])) and reported > 1.01


def test_zero_patterns_are_found_only_where_the_set_has_them():
    data = next(simulated_var())
    floor = 0.3 * np.std(PlainSet(data, None, {}, 1).var.resid[:, 0], ddof=1)
    constraints = {"sign": {"shock": "b", "response": "a", "at_least": floor}}
    zeros = identify(data, constraints, zeros={"blocked": [["a", "b"]], "free": [["a", "c"], ["c", "a"]]})[
        "zeros"
    ]
    zeros = zeros.set_index("pattern")
    assert zeros.loc["blocked", "distance"] == pytest.approx(0.3, abs=1e-3)
    assert zeros.loc["free", "in_the_set"] and not zeros.loc["recursive: a, b, c", "in_the_set"]


def test_maxima_and_max_g_equal_the_plain_search():
    data, external, constraints = random_problem(3, 3)
    result = identify(data, constraints, external=external, rotations=50_000)
    free, kept = PlainSet(data, external, {}, 20_000), PlainSet(data, external, constraints, 50_000)
    dates = pd.Series((free.inverse[:, 0] @ free.var.resid.T).argmax(axis=1)).value_counts(normalize=True)
    ours = result["maxima"].query("shock == 'a'").set_index("date")["share"]
    np.testing.assert_allclose(ours[free.dates[dates.index[:3]].to_timestamp()], dates[:3], atol=0.015)
    proxy = external["s"].iloc[1:]
    best = max(np.corrcoef(row @ kept.var.resid.T, proxy)[0, 1] for row in kept.inverse[:, 0])
    assert best <= np.corrcoef(result["shocks"].query("shock == 'a'")["max_g"], proxy)[0, 1] < best + 0.02


def test_a_peak_is_the_date_of_the_largest_innovation():
    data = next(simulated_var())
    data.loc["1991-05", "b"] += 8
    found, dated = (
        identify(data, {"x": {"shock": "a", "at_least": 2, **when}})
        for when in ({"peak_of": "b"}, {"date": "1991-05"})
    )
    assert found.notes[-1] == "The event x is set to 1991-05, the largest innovation of b."
    assert found["responses"].equals(dated["responses"])


def test_an_excluded_window_has_no_influence():
    data, event = next(simulated_var()), {"x": {"shock": "a", "peak_of": "a", "at_least": 2}}
    spoilt = data.mask(np.outer(data.index == "1990-04", [True] * 3), 1000)
    options = {"exclude": [["1990-03", "1990-05"]], "replications": 5}
    pd.testing.assert_frame_equal(*(identify(d, event, **options)["responses"] for d in (data, spoilt)))
