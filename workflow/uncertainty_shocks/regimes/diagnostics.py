"""Tests of the breaks and of the residuals, and the strength of the identification."""

from dataclasses import replace
from itertools import combinations

import numpy as np
from scipy.special import chdtri, fdtrc

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.regimes.reduced_form import ReducedForm
from uncertainty_shocks.regimes.solutions import Estimate
from uncertainty_shocks.var.diagnostics import AUTOCORRELATION_LAGS, breusch_godfrey
from uncertainty_shocks.var.diagnostics import Outcome as Outcome
from uncertainty_shocks.var.diagnostics import chi_squared as chi_squared

REJECTED = 0.05
FEWEST_FOR_NORMALITY = 8
TOO_NARROW = (
    "Standard errors and bootstrap bands are then too narrow. Report `confidence_sets` and the robust band, "
    "or restrict `impact` further."
)


def break_tests(form: ReducedForm) -> list[Outcome]:
    """ABCF's (16) and (17), and constant covariance given the model's own slopes."""
    (n_regimes, _, n), without = form.coefficients.shape, form.pooled.log_likelihoods.sum()
    moments, tests = (n_regimes - 1) * n * (n + 1) // 2, []
    if not form.common:
        statistic = 2 * (form.log_likelihoods.sum() - without)
        tests.append(
            chi_squared(
                "no_breaks", statistic, moments + n * int((~form.idle).sum() - form.sample.n_regressors)
            )
        )
    statistic = 2 * (replace(form, common=True, weights=None).log_likelihoods.sum() - without)
    return [*tests, chi_squared("no_covariance_breaks", statistic, moments), _homoskedasticity(form)]


def _homoskedasticity(form: ReducedForm) -> Outcome:
    """Rao's F for equal means of vech η_t η_t′ in all regimes. Unlike the LR tests it allows fat tails."""
    rows, columns = np.triu_indices(len(form.units))
    products = form.residuals[:, rows] * form.residuals[:, columns]
    total = products - products.mean(axis=0)
    within = np.vstack([products[span] - products[span].mean(axis=0) for span in form.spans])
    log_ratio = np.linalg.slogdet(total.T @ total).logabsdet - np.linalg.slogdet(within.T @ within).logabsdet
    p, q = len(rows), len(form.sizes) - 1
    root = np.sqrt((p**2 * q**2 - 4) / (p**2 + q**2 - 5))
    freedom = (len(total) - 1 - (p + q + 1) / 2) * root - p * q / 2 + 1
    statistic = np.expm1(log_ratio / root) * freedom / (p * q) if len(total) > p + q else np.nan
    return Outcome("homoskedasticity", statistic, p * q, float(fdtrc(p * q, freedom, statistic)))


def doornik_hansen(residuals: Floats) -> float:
    """The omnibus statistic of Doornik and Hansen (2008), χ² with 2n degrees of freedom."""
    t = float(len(residuals))
    if t < FEWEST_FOR_NORMALITY:
        return np.nan
    scaled = (residuals - residuals.mean(axis=0)) / residuals.std(axis=0)
    values, vectors = np.linalg.eigh(scaled.T @ scaled / t)
    white = scaled @ (vectors / np.sqrt(values)) @ vectors.T
    skew, kurtosis = (white**3).mean(axis=0), (white**4).mean(axis=0)
    beta = 3 * (t**2 + 27 * t - 70) * (t + 1) * (t + 3) / ((t - 2) * (t + 5) * (t + 7) * (t + 9))
    omega = np.sqrt(2 * (beta - 1)) - 1
    z1 = np.arcsinh(skew * np.sqrt((omega - 1) * (t + 1) * (t + 3) / (12 * (t - 2))))
    z1 /= np.sqrt(np.log(omega) / 2)
    common = (t + 5) * (t + 7) / (6 * (t - 3) * (t + 1) * (t**2 + 15 * t - 4))
    alpha = common * ((t - 2) * (t**2 + 27 * t - 70) + skew**2 * (t - 7) * (t**2 + 2 * t - 5))
    chi = (kurtosis - 1 - skew**2) * common * (t**3 + 37 * t**2 + 11 * t - 313)
    z2 = (np.cbrt(chi / (2 * alpha)) - 1 + 1 / (9 * alpha)) * np.sqrt(9 * alpha)
    return float(z1 @ z1 + z2 @ z2)


def residual_tests(form: ReducedForm) -> list[Outcome]:
    """For the VAR without breaks, as `all`, and for each regime."""
    n, whole, tests = len(form.units), form.pooled, []
    cases = [("all", form.sample, whole.residuals)]
    cases += [
        (str(i + 1), part, form.residuals[s]) for i, (part, s) in enumerate(zip(form.parts, form.spans))
    ]
    for label, part, residuals in cases:
        tests.append(chi_squared(f"normality[{label}]", doornik_hansen(residuals), 2 * n))
        # Under common slopes a regime's residuals are not orthogonal to its regressors, as the test assumes.
        if label == "all" or not form.common:
            statistic = breusch_godfrey(residuals, part.regressors(), part.rows)
            tests.append(chi_squared(f"autocorrelation[{label}]", statistic, AUTOCORRELATION_LAGS * n * n))
    for i, span in enumerate(() if form.common else form.spans):  # the variant in ABCF's Table 1
        tests.append(chi_squared(f"normality[all,{i + 1}]", doornik_hansen(whole.residuals[span]), 2 * n))
    return tests


def sandwich(estimate: Estimate) -> Floats:
    """The covariance of θ that allows for the shocks' own fourth moments."""
    form, pattern, chosen = estimate.form, estimate.problem.pattern, estimate.chosen
    shocks, scores = form.shocks(chosen.impact), []
    for span, jacobian in zip(form.spans, pattern.jacobian(chosen.theta)):
        products = (shocks[span, :, None] * shocks[span, None, :]).reshape(-1, pattern.n**2)
        scores.append((products - products.mean(axis=0)) @ jacobian / 2)
    influence = np.vstack(scores) @ estimate.covariance
    return np.asarray(influence.T @ influence)


def rotation_errors(estimate: Estimate) -> Floats:
    """Standard errors in radians, (regime, shock, shock), of the angle by which two shocks could be turned.

    With dB = BE the angle is (E_jk − E_kj) / 2. Each is the larger of the Gaussian and the sandwich error.
    """
    pattern, chosen = estimate.problem.pattern, estimate.chosen
    change = np.linalg.inv(chosen.impact)[:, None] @ pattern.slopes(chosen.theta)
    angle = (change - change.mT) / 2
    variances = [
        np.einsum("ipab,pq,iqab->iab", angle, covariance, angle, optimize=True)
        for covariance in (estimate.covariance, sandwich(estimate))
    ]
    return np.sqrt(np.maximum(*variances))


def weakness_notes(estimate: Estimate) -> list[str]:
    """Name the pairs of shocks that only the change of regime tells apart, and does so poorly.

    Under Lanne and Lütkepohl's scheme 1 / (2 × error)² is the Wald statistic for two shocks having the same
    relative variances, χ² with 2 degrees of freedom for each break. The limit is that test's at 1%.
    """
    pattern, names = estimate.problem.pattern, estimate.form.sample.names
    if not (leaning := pattern.leans_on_other_regimes()):
        return []
    errors = rotation_errors(estimate)[leaning].max(axis=0)
    limit = 0.5 / np.sqrt(chdtri(2 * (pattern.n_regimes - 1), 0.01))
    weak = [
        f"{names[j]} and {names[k]} ({np.degrees(errors[j, k]):.0f}°)"
        for j, k in combinations(range(pattern.n), 2)
        if errors[j, k] > limit
    ]
    if not weak:
        return []
    return [
        Warn(
            "The shocks are weakly identified: the regimes differ too little to tell apart "
            f"{listed(weak, 4)}. The angles are the standard errors of a rotation between the two. "
            + TOO_NARROW
        )
    ]
