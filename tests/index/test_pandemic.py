"""An index with `exclude` has no seam, on real panels; and a model that excludes other windows is told."""

import numpy as np
import pandas as pd
import pytest

from running import launch, write_config
from simulated import months
from uncertainty_shocks.core.home import PACKAGE
from uncertainty_shocks.core.schema import checked, load_yaml
from uncertainty_shocks.core.tables import read_table
from uncertainty_shocks.data.mismatch import mismatch_notes
from uncertainty_shocks.data.publishers import read_fred
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.index.aggregate import aggregate
from uncertainty_shocks.index.forecasts import forecast
from uncertainty_shocks.index.panel import build_panel
from uncertainty_shocks.index.volatilities import estimate_volatilities
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import var_sample

PANDEMIC = ["2020-03", "2020-12"]


def real_panel(mirror, country):
    if country == "us":
        return read_fred(mirror / "fred_md" / "2026-02.csv"), {"drop": ["OILPRICEx"]}
    panel = read_file(mirror / "panels" / f"{country}_md.csv")
    if country == "uk":
        return panel, {}
    return panel, {"transforms": {name: "dlog" if panel[name].min() > 0 else "diff" for name in panel}}


@pytest.mark.parametrize("window", [PANDEMIC, ["2020-03", "2020-06"], ["2019-10", "2021-06"]], ids=str)
@pytest.mark.parametrize("country", ["us", "uk", "canada"])
def test_no_large_shock_lies_next_to_a_window_unless_the_data_have_one(mirror, country, window):
    panel, keys = real_panel(mirror, country)
    keys |= {"exclude": [window], "burn_in": 60, "draws": 150, "chains": 1}
    options = checked(keys, load_yaml(PACKAGE / "index" / "schema.yaml"))
    forecasts = forecast(build_panel({"panel": panel}, options), options)
    volatilities = estimate_volatilities(forecasts.errors, options, country, 1)
    index = aggregate(country, forecasts, volatilities, [1])["index"].set_index("date").to_period("M")
    assert list(index.index[index["excluded"]]) == list(pd.period_range(*window, freq="M"))
    assert index.attrs["series"] > 0.9 * panel.shape[1]
    # An event is a month with the largest 3% of forecast errors. The index may turn up to it and from it.
    size = forecasts.errors.drop(index.index[index["excluded"]]).abs().mean(axis=1)
    events = size.index[size > size.quantile(0.97)]
    near = pd.period_range(pd.Period(window[0]) - 12, pd.Period(window[1]) + 12).difference(
        events.union(events + 1)
    )
    for column in "uncertainty", "one_sided":
        for lags in 1, 2, 4, 6, 12:
            sample = var_sample(index[[column]], lags, [window])
            residuals = pd.Series(fit(sample).residuals[:, 0], sample.dates)
            assert (residuals / residuals.std()).reindex(near).abs().max() < 4, (column, lags)


@pytest.mark.parametrize(
    ("model", "index", "smoothed", "line"),
    [
        ([PANDEMIC], [PANDEMIC], True, None),
        ([["2019-10", "2021-06"]], [PANDEMIC], True, None),
        ([PANDEMIC], [], False, None),
        ([["1970-01", "1971-01"]], [["1960-01", "1961-01"]], True, None),
        ([PANDEMIC], [], True, "`exclude: [[2020-03, 2020-12]]` to indexes.uk."),
        ([["2020Q1", "2020Q3"]], [], True, "`exclude: [[2020-01, 2020-09]]` to indexes.uk."),
        ([], [PANDEMIC], False, "`exclude: [[2020-03, 2020-12]]` to the model."),
        ([["2020-01", "2020-06"]], [PANDEMIC], True, "`exclude: [[2020-01, 2020-12]]` to the model."),
    ],
)
def test_windows_that_differ_give_the_line_to_add(model, index, smoothed, line):
    notes = mismatch_notes(months(300, "2000-01"), model, "uk", index, smoothed)
    assert [note.endswith(line) for note in notes] == ([True] if line else [])


def test_the_warning_reaches_a_model_on_the_smoothed_index_and_names_the_index_to_change(tmp_path):
    panel = pd.DataFrame(np.random.default_rng(0).standard_normal((200, 6)), months(200, "2008-01"))
    panel.add_prefix("x").to_csv(tmp_path / "panel.csv")
    model = {"method": "cholesky", "lags": 1, "replications": 0, "exclude": [PANDEMIC]}
    config = {
        "effort": "quick",
        "files": {"mine": "panel.csv"},
        "indexes": {"own": {"panel": "mine"}, "part": {"from": "own", "series": ["x0", "x1"]}},
        "models": {
            "smoothed": model | {"variables": ["index.part_h1"]},
            "filtered": model | {"variables": ["index.part_one_sided_h1"]},
        },
    }
    root = tmp_path / "results" / "starter"
    targets = [root / "models" / name / "responses.parquet" for name in config["models"]]
    printed = launch(tmp_path, "--configfile", write_config(tmp_path, config), *targets)
    assert "Warning (smoothed): The model leaves out 2020-03 to 2020-12, but the index own does" in printed
    smoothed, filtered = (" ".join(read_table(path).attrs["notes"]) for path in targets)
    assert "to indexes.own." in smoothed and "to indexes.own." not in filtered
    index = read_table(root / "indexes" / "part" / "index.parquet").query("horizon == 1")
    np.testing.assert_array_equal(
        read_table(root / "models/filtered/data.parquet").iloc[:, 0], index["one_sided"]
    )
