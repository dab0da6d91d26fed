"""From a spreadsheet to a report."""

import numpy as np
import pandas as pd
import pytest
import yaml

from running import launch
from simulated import simulated_var
from uncertainty_shocks.data.first_config import first_config

ODD_NAMES = ["<script>alert(1)</script>", "=SUM(A1); $x_{1}$ 50% & \\bad", "Prix à l'{import} #2"]


def test_init_writes_a_config_that_runs_and_odd_names_stay_text(tmp_path):
    data = next(simulated_var(periods=90)).set_axis(ODD_NAMES, axis=1)
    data[ODD_NAMES[2]] = 100 * np.exp((0.01 + 0.005 * data[ODD_NAMES[2]]).cumsum())
    data = data.set_axis(pd.period_range("2000Q1", periods=90, freq="Q")).assign(flat=1, count=range(90))
    file = "it's {my} $(data).csv"
    data.to_csv(tmp_path / file, sep=";", decimal=",", index_label="date")
    assert "Wrote it's {my} $(data).yaml" in launch(tmp_path, "init", file)
    assert "left as it is" in launch(tmp_path, "init", file, succeeds=False)
    launch(
        tmp_path,
        "--configfile",
        file.replace(".csv", ".yaml"),
        "--config",
        "results=my $results's",
        "effort=quick",
    )
    root = tmp_path / "my $results's" / "starter"
    stored = pd.read_parquet(root / "models/my_study/data.parquet")
    assert list(stored) == ["date", *ODD_NAMES]
    np.testing.assert_allclose(stored[ODD_NAMES[2]], 100 * np.log(data[ODD_NAMES[2]]).diff()[1:])
    report = (root / "report.html").read_text()
    assert "&lt;script&gt;alert" in report and "<script>alert" not in report
    assert "not for use" in report and "2020-03 to 2020-12" in report
    assert "'=SUM" in (root / "models/my_study/figures/responses.csv").read_text()
    assert (
        r"\$x\_\{1\}\$ 50\% \& \textbackslash{}bad"
        in (root / "models/my_study/figures/parameters.tex").read_text()
    )


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda d: d.assign(b=d["b"].mask(d.index == "1982-03")), {"sample": ["1982-04", "1999-12"]}),
        (lambda d: d.assign(b=2 * d["a"]), {"variables": ["mine.a", "mine.c"]}),
        (lambda d: d.iloc[:25], {"lags": 2}),
        (lambda d: d.to_timestamp().resample("W").mean().ffill(), {"lags": 6}),
    ],
)
def test_init_works_around_what_would_stop_a_run(tmp_path, change, expected):
    change(next(simulated_var())).to_csv(tmp_path / "d.csv")
    model = yaml.safe_load(first_config(str(tmp_path / "d.csv")))["models"]["my_study"]
    assert {key: model[key] for key in expected} == expected
