import numpy as np
import pandas as pd
import pytest

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.plan.build import make_plan
from uncertainty_shocks.studies.compare.verdicts import answer, evidence, verdicts

WIDE, DOWN, UP, ZERO = (-1, 1), (-2, -1), (1, 2), (0, 0)


def responses(cause, effect, scheme="A", regime="", sets=(np.nan, np.nan)):
    """From the bands on impact and after a year. In between, every band leaves out zero."""
    return pd.DataFrame(
        (scheme, "UM", link, regime, horizon, np.nan, *band, *sets)
        for link, bands, between in (("cause", cause, DOWN), ("effect", effect, UP))
        if bands
        for horizon, band in zip((0, 12, 6), (*bands, between))
    ).set_axis(
        [
            "scheme",
            "measure",
            "link",
            "regime",
            "horizon",
            "estimate",
            "lower",
            "upper",
            "set_lower",
            "set_upper",
        ],
        axis=1,
    )


@pytest.mark.parametrize(
    ("cause", "effect", "verdict"),
    [
        ((WIDE, DOWN), (WIDE, WIDE), "cause"),
        ((WIDE, WIDE), (UP, WIDE), "effect"),
        ((DOWN, WIDE), (WIDE, UP), "both"),
        ((WIDE, WIDE), (WIDE, WIDE), "neither shown"),
        ((UP, WIDE), (UP, UP), "effect (its shock raises output on impact)"),
        (
            (DOWN, DOWN),
            (ZERO, DOWN),
            "cause (assumed not to respond on impact; it falls with output after a year)",
        ),
        ((DOWN, DOWN), None, "cause (identifies no shock to output)"),
        ([(np.nan, np.nan)] * 2, [(np.nan, np.nan)] * 2, "no verdict: the set is empty, or there is no band"),
    ],
)
def test_a_verdict_follows_the_bands_at_two_horizons(cause, effect, verdict):
    assert verdicts(evidence(responses(cause, effect), 12))["macro uncertainty"].item() == verdict


def test_the_answer_counts_sets_with_their_bands_and_says_in_how_many_regimes():
    parts = [
        responses((WIDE, WIDE), (WIDE, WIDE), "LMN", sets=DOWN),
        responses((DOWN, DOWN), (WIDE, WIDE), "ABCF", "early"),
        responses((WIDE, WIDE), (WIDE, WIDE), "ABCF", "late"),
        responses((DOWN, WIDE), None, "SZ"),
    ]
    found = evidence(pd.concat(parts, ignore_index=True), 12)
    assert verdicts(found).iloc[1].tolist()[0] == "LMN, the set alone"
    assert answer(found) == [
        "Macro uncertainty is a cause of lower output under 2 of 3 schemes (ABCF in 1 of 2 regimes, SZ), "
        "and an effect of it under 0 of 2 schemes."
    ]


def compared(**config):
    jobs = make_plan({"compare": config}).graph.jobs
    return {
        name[8:]: job.hints["config"] for name, job in jobs.items() if name.startswith("summary/compare_")
    }


def test_every_model_gets_the_same_sample_and_us_history_goes_with_us_output():
    shipped = compared(lags=3, sample=["1965-01", "2014-12"])
    assert {(*model["sample"], model["lags"]) for model in shipped.values()} == {("1965-01", "2014-12", 3)}
    assert "lehman" in shipped["compare_lmn"]["constraints"] and len(shipped["compare_abcf"]["impact"]) == 3
    other = compared(output_growth="fred_md.RPI")
    assert "lehman" not in other["compare_lmn"]["constraints"] and "sample" not in other["compare_sz"]
    for abcf in other["compare_abcf"], compared(breaks=["1990-01"])["compare_abcf"]:
        assert abcf["impact"] == "lanne_lutkepohl"


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"output": "x"}, "Unknown key 'compare.output'"),
        ({"macro": "mine.u"}, "compare.macro: no file or source is named 'mine'"),
        ({"horizon": 6}, "compare.horizon: 6 is less than the minimum of 12"),
    ],
)
def test_faults_name_the_key(config, message):
    with pytest.raises(InputError, match=message):
        compared(**config)


def test_an_explosive_regime_casts_no_verdict_and_does_not_count():
    stable = responses((WIDE, WIDE), (UP, WIDE)).assign(explosive=False)
    explosive = responses((WIDE, DOWN), (WIDE, WIDE), scheme="B").assign(explosive=True)
    found = evidence(pd.concat([stable, explosive]), 12)
    assert "no verdict: the VAR is explosive" in verdicts(found).iloc[1].tolist()
    assert answer(found) == answer(evidence(stable, 12))
