"""The index on the files of Jurado, Ludvigson and Ng (2015)."""

import numpy as np
import pytest
from scipy.io import loadmat

from uncertainty_shocks.core.home import PACKAGE
from uncertainty_shocks.core.schema import checked, load_yaml
from uncertainty_shocks.data.publishers import read_jln, read_jln_variances
from uncertainty_shocks.index import uncertainty_index
from uncertainty_shocks.index.forecasts import forecast
from uncertainty_shocks.index.panel import build_panel


@pytest.fixture
def panels(mirror):
    return {part: read_jln(mirror / "jln2015" / "jlndata.mat", part) for part in ("macro", "financial")}


def test_forecast_errors_and_kept_terms_match(mirror, panels):
    options = checked({"outliers": "keep"}, load_yaml(PACKAGE / "index" / "schema.yaml"))
    ours, theirs = (
        forecast(build_panel(panels, options), options),
        loadmat(mirror / "jln2015" / "ferrors.mat"),
    )
    targets, predictors = ours.errors.iloc[:, :132], ours.errors.iloc[:, 132:]
    signs = np.sign((predictors.to_numpy() * theirs["vft"]).sum(axis=0))  # those of factors are arbitrary
    np.testing.assert_allclose(targets, theirs["vyt"], rtol=0, atol=1e-10)
    np.testing.assert_allclose(predictors * signs, theirs["vft"], rtol=0, atol=1e-10)
    found = ours.coefficients.set_index(["series", "regressor", "lag"])["coefficient"].to_dict()
    candidates = [(name, lag) for lag in (1, 2) for name in predictors]
    betas = np.array(
        [
            [found.get((y, *term), 0) for term in [("constant", 0), *zip([y] * 4, range(1, 5)), *candidates]]
            for y in targets
        ]
    )
    np.testing.assert_array_equal(betas[:, 5:] != 0, theirs["fmodels"].T != 0)
    np.testing.assert_allclose(betas * np.r_[np.ones(5), signs, signs], theirs["ybetas"], rtol=0, atol=1e-10)


def test_mean_variances_match_within_one_percent(mirror, panels):
    series = uncertainty_index(*panels.values(), outliers="keep", burn_in=500, draws=4000, chains=1)["series"]
    ours = (series["uncertainty"] ** 2).groupby([series["date"], series["horizon"]]).mean().unstack()
    theirs = read_jln_variances(mirror / "jln2015" / "uncertainty_monthly.xls")
    assert list(ours.index) == list(theirs.index.to_timestamp())
    np.testing.assert_allclose(ours, theirs, rtol=0.01)
