"""The choices that `init` makes."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from uncertainty_shocks.data.drafting.stationarity import transformation
from uncertainty_shocks.data.first_config import first_config
from uncertainty_shocks.plan.build import make_plan

DATES = pd.period_range("1985-01", "2023-12", freq="M", name="date")
NOISE = np.random.default_rng(0).standard_normal((len(DATES), 24))
LOGS = pd.Series((0.003 + 0.007 * NOISE[:, 0]).cumsum(), DATES)


def draft(path):
    config = yaml.safe_load(first_config(str(path)))
    make_plan(config)
    return config


@pytest.mark.parametrize(
    ("name", "values", "code"),
    [
        ("output", 80 * np.exp(LOGS), "dlog"),
        ("wage", 2.5 * np.exp(LOGS), "dlog"),
        ("y", 4 + LOGS, "diff"),
        ("y", 0.5 + LOGS, "diff"),
        ("y", 400 + 100 * LOGS, "diff"),
        ("ln_gdp", 40 + 100 * LOGS, "diff"),
        ("balance", NOISE[:, 1].cumsum().cumsum(), "diff"),
        ("spread", 50 + NOISE[:, 1], "level"),
    ],
)
def test_a_level_is_logged_and_a_logarithm_never(name, values, code):
    assert transformation(pd.Series(values, DATES, name=name)).code == code


def test_a_panel_gets_an_index_on_its_full_years_and_a_model_of_it_without_2020(tmp_path):
    panel = pd.DataFrame(50 * np.exp((0.003 + 0.007 * NOISE).cumsum(axis=0)), DATES).add_prefix("s")
    panel.iloc[:120, 2:] = np.nan
    panel = panel.rename(columns={"s5": "INDPRO"}).assign(peg=np.repeat(NOISE[:13, 0], 36), yr=DATES.year)
    panel["s7"] *= 1 + 0.1 * (DATES.month == 12)
    panel.to_csv(tmp_path / "d.csv")
    config, said = draft(tmp_path / "d.csv"), []
    index, model = config["indexes"]["my_index"], config["models"]["my_study"]
    assert (index["sample"], index["transform"], index["drop"]) == (["1995-03", None], "dlog", ["peg", "s7"])
    assert [variable["series"] for variable in model["variables"]] == ["index.my_index_h1", "mine.INDPRO"]
    assert index["exclude"] == model["exclude"] == [["2020-03", "2020-12"]]
    assert config["models"]["my_feedback"]["scaled_priors"]
    first_config(str(tmp_path / "d.csv"), tell=said.append)
    assert said[0].startswith("Read 25 monthly series, 1985-01 to 2023-12") and "skipped: yr" in said[-1]


def test_a_column_that_repeats_the_date_is_no_variable():
    model = draft(Path(__file__).parents[1] / "cases" / "calendar-column.xlsx")["models"]["my_study"]
    assert model["variables"] == ["mine.unc", {"series": "mine.output", "transform": "log", "scale": 100}]


@pytest.mark.parametrize(
    ("file", "measure", "activity", "code"),
    [
        ("panels/uk_md.csv", "index.my_index_h1", "IOP_PROD", "dlog"),
        ("bloom/VARDATA.csv", "mine.VOLATBL", "IPM", "dlog"),
        ("gertler_karadi/GK2015_Data.xlsx", "mine.EBP", "Industrial Production", "diff"),
    ],
)
def test_published_files_get_a_model_of_uncertainty_and_activity(mirror, file, measure, activity, code):
    first, second, *_ = draft(mirror / file)["models"]["my_study"]["variables"]
    assert (first if isinstance(first, str) else first["series"]) == measure
    assert second.items() >= {"series": f"mine.{activity}", "transform": code, "scale": 100}.items()
