"""A model's sample and variants, checked once."""

from dataclasses import dataclass, field, replace

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.endogenous_sv.chain import Run
from uncertainty_shocks.endogenous_sv.design import (
    FLAT_UNLESS_GIVEN,
    Form,
    control_map,
    demeaned_data,
    mapped,
)
from uncertainty_shocks.endogenous_sv.evidence import free_parameters
from uncertainty_shocks.endogenous_sv.parameters import Parameters
from uncertainty_shocks.endogenous_sv.scaled_priors import scaled_priors
from uncertainty_shocks.endogenous_sv.state import Data, Prior, state_size
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.var.sample import Sample

MAIN = "main"
KEPT_PATHS = 250  # of each chain
MOST_WEIGHED_DRAWS, MOST_WEIGHED_PARAMETERS, DRAWS_PER_PARAMETER = 2500, 60, 10
MOST_BYTES = 1.2e9


@dataclass(frozen=True)
class Problem:
    sample: Sample
    data: Data
    run: Run
    forms: dict[str, Form]  # the model itself, then its variants
    priors: dict[str, Prior]
    control_map: Floats = field(default_factory=lambda: np.empty((1, 0)))

    @property
    def n_controls(self) -> int:
        return self.control_map.shape[1]

    def parameters(self, flat: Floats) -> Parameters:
        """Without the coefficients on the controls."""
        every, k = Parameters.from_flat(flat, *self.sizes), self.sizes[1] - self.n_controls
        return replace(every, Pi=every.Pi[..., :k], delta=every.delta[..., :k])

    @property
    def sizes(self) -> tuple[int, int]:
        """The numbers of economic variables and of regressors: the lags, then any controls."""
        return len(self.sample.names) - 1, len(self.sample.names) * self.sample.lags + self.n_controls


def checked_problem(model: Model, chains: int) -> Problem:
    options, n = model.options, len(model.names) - 1
    if n < 1:
        raise InputError("`variables` needs an economic variable, and then the uncertainty measure.")
    if MAIN in options["variants"]:
        raise InputError(f"variants.{MAIN}: that name stands for the model itself. Choose another.")
    sample = model.sample()
    priors = scaled_priors(sample, options["priors"]) if options.get("scaled_priors") else options["priors"]
    main = Form(options["specification"], options["restrict"], options["errors"], priors)
    forms = {MAIN: main}
    for name, keys in options["variants"].items():
        forms[name] = replace(main, **keys | {"priors": priors | keys.get("priors", {})})
        checked(vars(forms[name]), method_named("endogenous_sv").schema, f"variants.{name}")
    weights = control_map(sample, priors["delta_variance"])
    problem = Problem(
        sample,
        demeaned_data(sample.values, sample.lags, sample.rows, mapped(sample.outside, weights)),
        Run(options["sampler"], options["burn_in"], options["draws"], options["thin"]),
        forms,
        {name: form.prior(n, sample.lags, weights.shape[1]) for name, form in forms.items()},
        weights,
    )
    if options["marginal_likelihood"]:
        _require_comparable(problem)
    _require_memory(problem, chains, options["bvar"], options["marginal_likelihood"])
    return problem


def _require_comparable(problem: Problem) -> None:
    count = max(int(free_parameters(prior).sum()) for prior in problem.priors.values())
    if count > MOST_WEIGHED_PARAMETERS:
        raise InputError(
            f"`marginal_likelihood` is reliable up to {MOST_WEIGHED_PARAMETERS} parameters, and this model "
            f"has {count}. Use fewer variables or lags, or turn it off."
        )
    if problem.run.draws < DRAWS_PER_PARAMETER * count:
        raise InputError(
            f"`marginal_likelihood` needs `draws` of at least {DRAWS_PER_PARAMETER * count} in this model."
        )
    for key in FLAT_UNLESS_GIVEN:
        if len({key in form.priors for form in problem.forms.values()}) > 1:
            raise InputError(
                f"`marginal_likelihood` cannot compare a flat prior with a proper one. Set `priors.{key}` "
                "for the model too."
            )
    flat = "phi_variance" not in problem.forms[MAIN].priors
    if flat and any(form.restrict == "phi" for form in problem.forms.values()):
        raise InputError(
            "`restrict: phi` has no Bayes factor while the prior of φ is flat. Set `priors.phi_variance`, or "
            "turn off `marginal_likelihood`."
        )


def _require_memory(problem: Problem, chains: int, bvar: bool, weighed: bool) -> None:
    (n, k), draws, periods = problem.sizes, problem.run.draws, len(problem.data.observed)
    # Bytes for each number: every variant's draws as they are read, and one variant's as it is summarised.
    parameters = chains * draws * state_size(n, k) * (8 * len(problem.forms) + 40)
    paths = chains * min(draws, KEPT_PATHS) * (12 + 12 * bvar) + 24 * weighed * min(draws, MOST_WEIGHED_DRAWS)
    if (needed := parameters + paths * n * periods) > MOST_BYTES:
        raise InputError(
            f"{chains} chains of {draws:,} draws need about {needed / 1e9:.1f} GB, and a job has "
            f"{MOST_BYTES / 1e9} to spare. Lower `draws` or `chains`; `thin` costs no memory."
        )
