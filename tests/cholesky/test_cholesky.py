import numpy as np
import pytest
from statsmodels.tsa.api import VAR

from simulated import as_array, simulated_var
from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.core.errors import InputError


@pytest.fixture(scope="module")
def data():
    return next(simulated_var(periods=1200))


@pytest.mark.parametrize("bands", ["bootstrap", "posterior"])
def test_bands_agree_with_the_delta_method_in_a_long_sample(data, bands):
    table = cholesky(data, lags=1, horizon=2, bands=bands, level=0.9, replications=1500)["responses"]
    theirs = VAR(data.to_numpy()).fit(1).irf(2)
    np.testing.assert_allclose(as_array(table, "estimate"), theirs.orth_irfs, atol=1e-10)
    width = as_array(table, "upper") - as_array(table, "lower")
    np.testing.assert_allclose(width, 2 * 1.645 * theirs.stderr(orth=True), rtol=0.13, atol=1e-12)


def test_the_history_and_the_baseline_add_up_to_the_data(data):
    result, theirs = cholesky(data, lags=2, replications=0), VAR(data.to_numpy()).fit(2)
    baseline = theirs.forecast(data.to_numpy()[:2], len(data) - 2)
    np.testing.assert_allclose(
        as_array(result["history"], "estimate", "date").sum(axis=2) + baseline, data[2:], atol=1e-8
    )
    assert result["responses"]["lower"].isna().all()


def test_the_seed_and_the_name_choose_the_draws(data):
    def band(**options):
        return cholesky(data, lags=1, horizon=1, replications=20, **options)["responses"]["upper"].tolist()

    assert band() == band() != band(seed=1) != band(seed=1, name="other")


def test_thin_bands_and_explosive_roots_are_noted(data):
    assert "only 20 replications" in cholesky(data, lags=1, replications=20).notes[0]
    growing = data.iloc[:200].assign(a=lambda d: d["a"] + 1.05 ** np.arange(200))
    assert "explosive" in cholesky(growing, lags=1, replications=0).notes[0]


def test_a_misspelt_option_is_refused(data):
    with pytest.raises(InputError, match=r"Unknown key 'horizn'\. Did you mean 'horizon'"):
        cholesky(data, lags=1, horizn=3)
