import pandas as pd
import pytest

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.plan.build import make_plan
from uncertainty_shocks.studies.monte_carlo.accuracy import accuracy
from uncertainty_shocks.validation.monte_carlo import replicate


def cell(design, **monte_carlo):
    jobs = make_plan({"validation": {"monte_carlo": monte_carlo}}).graph.jobs.values()
    return [job.params for job in jobs if job.name.startswith(f"validate/design_{design}/")][-1]


def test_a_false_restriction_doubles_phi_in_design_1():
    """The paper's means are −5.41 and −10.79."""
    table = accuracy(replicate(cell(1, burn_in=100, draws=200), range(40)))
    free, restricted = (table.loc[1, 2, scenario, "phi[GDP]"] for scenario in ("free", "psi_zero"))
    assert abs(free["mean"] + 5.41) < 4 * free["se"] and free["coverage"] > 0.7
    assert abs(restricted["mean"] + 10.79) < 4 * restricted["se"] and restricted["coverage"] < 0.2


def test_a_replication_does_not_depend_on_its_chunk():
    settings = cell(5, burn_in=5, draws=10)
    parts = pd.concat([replicate(settings, range(1)), replicate(settings, range(1, 3))], ignore_index=True)
    pd.testing.assert_frame_equal(parts, replicate(settings, range(3)), check_exact=True)
    assert parts.query("parameter == 'phi[GDP]'")["estimate"].nunique() == 9


def test_a_users_design_is_planned_and_an_explosive_one_is_refused():
    own = cell(6, designs={6: {"truth": {"delta_m": 1.2}}})
    assert own["scenarios"]["free"]["truth"]["phi"] == -5.302
    with pytest.raises(InputError, match="not stationary"):
        replicate(own, range(1))
