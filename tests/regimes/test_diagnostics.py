import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.multivariate.manova import MANOVA
from statsmodels.stats.diagnostic import acorr_breusch_godfrey

from uncertainty_shocks.regimes import diagnostics, steps
from uncertainty_shocks.regimes.reduced_form import reduced_form
from uncertainty_shocks.regimes.sufficiency import sufficiency_tests


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_breusch_godfrey_is_statsmodels_for_one_equation():
    rng = np.random.default_rng(0)
    fit = sm.OLS(rng.standard_normal(100).cumsum(), regressors := sm.add_constant(rng.random((100, 2)))).fit()
    ours = diagnostics.breusch_godfrey(fit.resid[:, None], regressors, np.arange(100))
    assert ours == pytest.approx(acorr_breusch_godfrey(fit, 5)[0])


def test_homoskedasticity_is_a_manova_of_the_squares(kit):
    model = kit.model(*kit.simulate(kit.THREE, size=50))
    form = reduced_form(model.data, model.options)
    products = np.array([np.outer(e, e)[np.triu_indices(3)] for e in form.residuals])
    manova = MANOVA(products, np.repeat([[1, 0, 0], [1, 1, 0], [1, 0, 1]], 50, axis=0))
    wilks = manova.mv_test([("regimes", np.eye(3)[1:])]).results["regimes"]["stat"].iloc[0]
    assert diagnostics.break_tests(form)[-1][1:] == pytest.approx(
        tuple(wilks[["F Value", "Num DF", "Pr > F"]])
    )


def test_p_values_are_uniform_without_breaks(kit):
    rows = []
    for seed in range(150):
        model = kit.model(*kit.simulate(kit.TWO[[0, 0]], size=150, seed=seed))
        form = reduced_form(model.data, model.options)
        rows += diagnostics.break_tests(form) + diagnostics.residual_tests(form)
    assert pd.DataFrame(rows).groupby("test")["p_value"].mean().between(0.41, 0.59).all()


def test_similar_regimes_get_a_warning_and_distinct_ones_do_not(kit):
    def warned(impacts, seed, **options):
        model = kit.model(*kit.simulate(impacts, seed=seed), starts=5, **options)
        return bool(diagnostics.weakness_notes(steps.point_estimate(model)))

    proportional = np.array([kit.TWO[0], 2 * kit.TWO[0]])
    assert sum(warned(proportional, seed) for seed in range(30)) >= 29
    assert not any(warned(kit.TWO, seed) for seed in range(30))
    assert not warned(proportional, 0, impact="recursive")


def test_a_just_identified_pattern_that_cannot_fit_says_so(kit):
    result = kit.run(*kit.simulate(), impact=[[["free", "free"], [3, "free"]], "lower"])
    assert any("no solution reproduces the covariances" in note for note in result.notes)


def test_sufficiency_is_the_wald_test_and_finds_a_factor_that_leads(kit):
    data, breaks = kit.simulate()
    rng = np.random.default_rng(1)
    leader = data["a"].shift(-1).fillna(0) + 2 * rng.standard_normal(len(data))
    external = pd.DataFrame({f"p/{i}": leader + rng.standard_normal(len(data)) for i in range(8)})
    external["z"] = rng.standard_normal(len(data))
    entries = {"noise": {"series": ["z"]}, "factor": {"panel": "p", "factors": 1, "predict": "shocks"}}
    result = kit.run(data, breaks, external=external, sufficiency=entries)
    tests = result["tests"].set_index("test")
    lagged = pd.concat([data.shift(), external["z"].shift(1), external["z"].shift(2)], axis=1)[201:]
    fit = sm.OLS(data["b"][201:].to_numpy(), sm.add_constant(lagged.to_numpy())).fit()
    wald = fit.f_test(np.eye(5)[3:])
    assert tests.loc["sufficiency[noise,2,b]", "statistic"] == pytest.approx(2 * wald.fvalue * 200 / 195)
    assert tests.loc["sufficiency[noise,2,b]", "p_value"] == pytest.approx(wald.pvalue, abs=0.06)
    assert tests.loc["sufficiency[factor,system]", "p_value"] < 0.002
    assert any("tests of sufficiency reject" in note for note in result.notes)


@pytest.mark.parametrize("predict", ["variables", "shocks"])
def test_sufficiency_keeps_its_size_when_the_series_moves_with_the_variables(kit, predict):
    p_values = []
    for seed in range(80):
        entry = {"series": ["z"], "predict": predict, "replications": 99}
        model = kit.model(*kit.simulate(size=100, seed=seed), starts=2, sufficiency={"z": entry})
        noise = np.random.default_rng([1, seed]).standard_normal(len(model.data))
        model.external, model.seed = pd.DataFrame({"z": model.data["a"] + 0.5 * noise}), seed
        p_values.append(sufficiency_tests(model, steps.point_estimate(model))[0][-1].p_value)
    assert 0.4 < np.mean(p_values) < 0.6
