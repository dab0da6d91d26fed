"""Bad input is refused with its cause, and doubtful input gets a note."""

import re

import numpy as np
import pytest

from feedback import SHORT, frame, truth
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.endogenous_sv import endogenous_sv


def notes(data, **options):
    return " ".join(endogenous_sv(data, lags=1, **SHORT | options).notes)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: data.iloc[:6], "5 usable rows"),
        (lambda data: data.assign(U=0.7), "U is constant"),
        (lambda data: data.assign(U=2 * data["a"]), "a, U are collinear"),
        (lambda data: data[["U"]], "needs an economic variable"),
        (
            lambda data: data.assign(a=data["a"].mask(data.index == "1990-01")),
            "a has no finite value at 1990-01",
        ),
    ],
)
def test_bad_data_are_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        notes(change(frame()))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"priors": {"beta_variance": 0}}, "priors.beta_variance"),
        ({"priors": {"sigma2_u_scale": -1}}, "priors.sigma2_u_scale"),
        ({"priors": {"rho_mean": 1.5}}, "priors.rho_mean"),
        ({"priors": {"psi_variance": np.nan}}, "priors.psi_variance must be a finite"),
        ({"priors": {"beta_varianse": 1}}, "Did you mean 'beta_variance'"),
        ({"specification": 3}, "specification cannot be"),
        ({"variants": {"main": {"restrict": "psi"}}}, "variants.main"),
        ({"variants": {"x": {"priors": {"nu_rate": 0}}}}, "variants.x.priors.nu_rate"),
        (
            {"marginal_likelihood": True, "draws": 200, "variants": {"x": {"priors": {"Pi_variance": 1}}}},
            "flat",
        ),
        ({"marginal_likelihood": True, "draws": 50}, "`draws` of at least 110"),
        ({"marginal_likelihood": True, "draws": 200, "restrict": "phi"}, "no Bayes factor"),
        ({"draws": 1_000_000, "chains": 32}, "Lower `draws` or `chains`"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        notes(frame(), **options)


def test_the_marginal_likelihood_of_a_large_model_is_refused():
    with pytest.raises(InputError, match="reliable up to 60 parameters"):
        notes(frame(truth(6)), marginal_likelihood=True)


def test_homoskedastic_data_get_a_note_unless_a_restriction_identifies_the_model():
    calm = truth(beta=0, sigma2_eta=1e-6, alpha=0)

    def warnings(parameters):
        return sum(
            "Too little heteroskedasticity" in notes(frame(parameters, seed=i), draws=1) for i in range(10)
        )

    assert warnings(calm) >= 9
    assert warnings(truth()) <= 1
    assert "heteroskedasticity" not in notes(frame(calm), restrict="psi")


def test_a_measure_on_another_scale_gets_a_note_until_the_prior_suits_it():
    data = frame()
    assert "do not suit" not in notes(data)
    for scale in 100, 0.01:
        rescaled = data.assign(U=scale * data["U"])
        advised = float(re.search(r"`priors.sigma2_u_scale` to (\S+)\.", notes(rescaled))[1])
        assert "do not suit" not in notes(rescaled, priors={"sigma2_u_scale": advised})


def test_scaled_priors_give_the_same_responses_in_any_units():
    data = frame()

    def impact(scale, scaled):
        options = SHORT | {"draws": 400, "scaled_priors": scaled}
        result = endogenous_sv(data.assign(U=scale * data["U"]), lags=1, **options)
        assert not scaled or not any("do not suit" in note for note in result.warnings)
        return result["responses"].query("horizon == 0")["estimate"].to_numpy() / [1, scale]

    suited = impact(1, False)
    for scale in 0.01, 1, 100:
        # The posterior standard deviation of the first is 0.1.
        np.testing.assert_allclose(impact(scale, True), suited, atol=0.03)
    assert impact(0.01, False)[1] > 1


def test_jumps_in_the_measure_get_a_note_under_student_errors():
    data = frame()
    assert "kurtosis" not in notes(data, errors="student")
    data.iloc[[50, 150], -1] += 3
    assert "kurtosis" in notes(data, errors="student")


def test_short_chains_and_idle_priors_get_a_note():
    assert "have not converged" in notes(frame(), sampler="paper")
    assert "too short to judge" in notes(frame(), chains=1, draws=1, burn_in=0, bvar=True)
    assert "lacks the parameter: priors.nu_rate" in notes(frame(), priors={"nu_rate": 0.5})


def test_a_prior_acts():
    priors = {"phi_variance": 1e-6, "beta_mean": -2, "beta_variance": 1e-6}
    result = endogenous_sv(
        frame(), lags=1, priors=priors, variants={"x": {"priors": {"beta_mean": 3}}}, **SHORT
    )
    table = result["variant_parameters"].query("parameter in ['phi[a]', 'beta[a]']")
    np.testing.assert_allclose(table["estimate"], [0, -2, 0, 3], atol=0.002)
