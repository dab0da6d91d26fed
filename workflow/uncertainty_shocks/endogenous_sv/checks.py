"""Whether the data can identify the model, whether the priors suit them, and whether the chains converged."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import signal, stats

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.endogenous_sv.chain import recursive_fit
from uncertainty_shocks.endogenous_sv.design import Form
from uncertainty_shocks.endogenous_sv.problem import MAIN, Problem

DECAYS = (0.75, 0.96)
SIGNIFICANCE = 0.01
LARGEST_KURTOSIS = 6
LARGEST_PRIOR_SHARE, PRIOR_TAIL = 0.25, 1e-3
KEY_PARAMETERS = ("phi[", "psi[", "beta[")
# The largest R-hat and the smallest ESS, for the key parameters and for the rest.
KEY_LIMITS, OTHER_LIMITS = (1.02, 400), (1.05, 100)


def heteroskedasticity_tests(problem: Problem) -> pd.DataFrame:
    """T R² of |w_t| on m_t and two moving averages of its past, for each recursive least-squares shock w."""
    (n, k), (z, observed) = problem.sizes, problem.data
    z, rows = z[:, observed > 0], []
    coefficients = recursive_fit(problem.data, Form().prior(n, problem.sample.lags, problem.n_controls))
    for name, shock in zip(problem.sample.names, coefficients @ z):
        size = np.abs(shock) - np.abs(shock).mean()
        regressors = np.column_stack([z[k], *(signal.lfilter([0, 1], [1, -decay], size) for decay in DECAYS)])
        regressors -= regressors.mean(axis=0)
        fitted = regressors @ np.linalg.lstsq(regressors, size)[0]
        statistic, freedom = len(size) * (fitted @ fitted) / (size @ size), regressors.shape[1]
        rows.append((f"heteroskedasticity[{name}]", statistic, freedom, stats.chi2.sf(statistic, freedom)))
    return pd.DataFrame(rows, columns=["test", "statistic", "df", "p_value"])


def normality_tests(names: list[str], shocks: Floats) -> pd.DataFrame:
    """Jarque and Bera's test on each column of shocks (T, n + 1)."""
    statistic, p_value = stats.jarque_bera(shocks, axis=0)
    labels = [f"jarque_bera[{name}]" for name in names]
    return pd.DataFrame({"test": labels, "statistic": statistic, "df": 2, "p_value": p_value})


def identification_notes(problem: Problem, tests: pd.DataFrame) -> list[str]:
    weak = [name for name, p_value in zip(problem.sample.names, tests["p_value"]) if p_value > SIGNIFICANCE]
    if not weak or all(form.restrict != "none" for form in problem.forms.values()):
        return []
    return [
        Warn(
            f"Too little heteroskedasticity in {listed(weak)} to be sure that the data identify ψ and φ "
            "there. Compare with `restrict: psi` and `restrict: phi`."
        )
    ]


def _uncertainty_innovations(problem: Problem) -> Floats:
    z, k = problem.data.z[:, problem.data.observed > 0], problem.sizes[1]
    return z[k] - np.linalg.lstsq(z[:k].T, z[k])[0] @ z[:k]


def tail_notes(problem: Problem) -> list[str]:
    """ũ stays normal under Student's errors, so only ψε can account for jumps in the uncertainty measure."""
    kurtosis = stats.kurtosis(_uncertainty_innovations(problem), fisher=False)
    exposed = any(form.errors == "student" and form.restrict != "psi" for form in problem.forms.values())
    if not exposed or kurtosis <= LARGEST_KURTOSIS:
        return []
    return [
        Warn(
            f"The innovations of {problem.sample.names[-1]} have a kurtosis of {kurtosis:.0f}. With "
            "`errors: student` the model may put their jumps down to economic shocks, which distorts ψ and "
            "φ. Try the measure's logarithm."
        )
    ]


def scale_notes(problem: Problem) -> list[str]:
    """The prior of σ² depends on the units of the uncertainty measure."""
    squares, prior = np.sum(_uncertainty_innovations(problem) ** 2), problem.priors[MAIN]
    variance, share = (
        squares / len(problem.sample.rows),
        prior.sigma2_u_scale / (prior.sigma2_u_scale + squares / 2),
    )
    opening = f"The priors do not suit the scale of {problem.sample.names[-1]}"
    cure = f"Set `scaled_priors: true`, or `priors.sigma2_u_scale` to {variance:.2g}."
    if share > LARGEST_PRIOR_SHARE:
        return [
            Warn(
                f"{opening}: {share:.0%} of its shock's variance comes from the prior, which "
                f"enlarges the shock and pulls ψ toward zero. {cure}"
            )
        ]
    if stats.invgamma.sf(variance, prior.sigma2_u_shape, scale=prior.sigma2_u_scale) < PRIOR_TAIL:
        return [
            Warn(
                f"{opening}: its innovations have a standard deviation of {np.sqrt(variance):.3g}, far above "
                f"what they expect. {cure}"
            )
        ]
    return []


def idle_prior_notes(problem: Problem, given: Mapping[str, float] | None = None) -> list[str]:
    """A prior that was set for a parameter that no variant has."""
    forms, given = problem.forms.values(), given or problem.forms[MAIN].priors
    present = {
        "beta": any(form.specification == 2 for form in forms),
        "psi": any(form.restrict != "psi" for form in forms),
        "phi": any(form.restrict != "phi" for form in forms),
        "nu": any(form.errors == "student" for form in forms),
        "A": problem.sizes[0] > 1,
    }
    declared = method_named("endogenous_sv").schema["properties"]["priors"]["properties"]
    changed = [key for key, value in given.items() if value != declared[key].get("default")]
    idle = [f"priors.{key}" for key in changed if not present.get(key.partition("_")[0], True)]
    return [f"No effect, as the model lacks the parameter: {listed(idle)}."] if idle else []


def convergence_notes(parameters: pd.DataFrame, chains: int, subject: str) -> list[str]:
    """From rows with `parameter, se, rhat, ess`. Parameters that are fixed have an `se` of zero."""
    if parameters["ess"].isna().all():
        return [Warn(f"{subject} are too short to judge their convergence. Raise `draws`.")]
    free = parameters[parameters["se"] > 0]
    limits = np.where(
        free["parameter"].str.startswith(KEY_PARAMETERS).to_numpy()[:, None], KEY_LIMITS, OTHER_LIMITS
    )
    bad = free[(free["rhat"] > limits[:, 0]) | ~(free["ess"] >= limits[:, 1])]
    notes: list[str] = [Warn("R-hat needs more than one chain. Raise `chains`.")] * (chains == 1)
    if len(bad):
        rhat = f"R-hat up to {bad['rhat'].max():.3f}, " * (chains > 1)
        worst = bad.sort_values("ess").iloc[0]
        notes.append(
            Warn(
                f"{subject} have not converged ({rhat}ESS {worst['ess']:.0f} for {worst['parameter']}). "
                "Raise `draws` or `thin`."
            )
        )
    return notes
