import re

import numpy as np
import pytest

from uncertainty_shocks.core.errors import InputError

F = "free"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"impact": [F, F]}, "order condition: it has 8 free parameters, and 2 regimes give 6 moments"),
        (
            {"impact": [F, [[F, 0], [0, F]]]},
            "rank 5, for 6 free parameters. The covariances do not fix impact[1,a,a]",
        ),
        ({"impact": [F, "same"]}, "rank condition"),
        ({"impact": [[["x + y", 0], [0, "x + y"]], "lower"]}, "only ever appear together"),
        ({"impact": [[["x", "x"], ["x", "x"]], "lower"]}, "impact[1] is singular"),
        ({"impact": [[[0, F], [F, F]], "lower"]}, "the a shock's effect on a at zero"),
        ({"impact": [[[1, 0], [0, 1]], "same"]}, "nothing to estimate"),
        ({"impact": ["lower"]}, "1 matrices, and `breaks` makes 2 regimes"),
        ({"impact": ["lower", [[F, 0]]]}, "impact[2] must have 2 rows of 2"),
        ({"impact": ["same", "lower"]}, "impact[1][1][1] is `same`"),
        ({"impact": ["scaled", "lower"]}, "no regime comes before"),
        ({"impact": ["lower", [["smae", 0], [F, F]]]}, "'smae' only once"),
        ({"impact": ["lower", [["x*x", 0], [F, F]]]}, "impact[2][1][1] cannot be 'x*x'"),
        ({"impact": ["lower", [["2*same", 0], [F, F]]]}, "cannot be '2*same'"),
        ({"impact": "recursiv"}, "Did you mean 'recursive'"),
        ({"breaks": ["1999-01", "1990-01"]}, "in order, each once: 1990-01 follows 1999-01"),
        ({"breaks": ["1970-01"]}, "1970-01 is outside the sample"),
        ({"breaks": "2013-05"}, "2013-05 is outside the sample"),
        ({"breaks": "soon"}, "'soon' is not a date"),
        ({"breaks": ["2012-12"]}, "regime 2 (2013-01 to 2013-05) has 5 usable rows"),
        ({"breaks": ["2013-03"], "slopes": "common"}, "regime 2 (2013-04 to 2013-05) has 2 usable rows"),
        (
            {"breaks": ["1990-01", "1990-06"], "exclude": [["1990-01", "1990-12"]]},
            "regime 2 has 0 usable rows",
        ),
        ({"breaks": 0}, "a count of at least 1"),
        ({"breaks": 1984}, "write them as [1984-03]"),
        ({"shortest_regime": 0.2}, "only where `breaks` is a count"),
        ({"solution": 2}, "the search found 1"),
        ({"block_length": 101, "replications": 5}, "at least two blocks"),
        ({"variants": {"wide": {"impact": [F, F]}}}, "variants.wide.impact fails the order condition"),
        ({"variants": {"main": {}}}, "stands for the model itself"),
        ({"sufficiency": {"x": {}}}, "sufficiency.x needs `series` or a `panel`"),
        ({"sufficiency": {"x": {"series": ["z"]}}}, "no external series is named 'z'"),
        ({"sufficiency": {"x": {"panel": "p"}}}, "too few for 4 factors"),
    ],
)
def test_a_bad_config_is_refused_with_its_cause(kit, options, message):
    data, breaks = kit.simulate()
    with pytest.raises(InputError, match=re.escape(message)):
        kit.run(data, **{"breaks": breaks} | options)


def test_proportional_covariances_are_not_identified(kit):
    with pytest.raises(InputError, match="the shocks are not identified"):
        kit.run(*kit.simulate(np.array([kit.TWO[0], 2**0.5 * kit.TWO[0]]), exact=True))


def test_a_series_that_is_constant_in_one_regime_is_named(kit):
    data, breaks = kit.simulate()
    data.iloc[200:, 1] = 0.25
    with pytest.raises(InputError, match="b is constant in regime 2"):
        kit.run(data, breaks)


def test_one_variable_is_refused(kit):
    data, breaks = kit.simulate()
    with pytest.raises(InputError, match="at least two"):
        kit.run(data[["a"]], breaks)
