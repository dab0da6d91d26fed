import math

import pandas as pd
import pytest

from running import CHECKOUT
from uncertainty_shocks.figures.table_text import as_csv, as_latex
from uncertainty_shocks.plan.config import shipped_datasets
from uncertainty_shocks.report.scorecard import Cause, Score, read_published, score_table

RUN = {"paper": "p", "authors_data": True, "changed": [], "missing": {}}


def test_text_stays_text_in_csv_and_latex():
    table = pd.DataFrame({"=name": ["=1+1", "-2+A1", "-0.5", "-0.5** (0.1)", r"S&P_500 \x $5%"], "x": -1.5})
    assert as_csv(table).splitlines()[:5] == [
        "'=name,x",
        "'=1+1,-1.5",
        "'-2+A1,-1.5",
        "-0.5,-1.5",
        "-0.5** (0.1),-1.5",
    ]
    assert r"S\&P\_500 \textbackslash{}x \$5\% & -1.5 \\" in as_latex(table, [])


@pytest.mark.parametrize(
    ("score", "run", "verdict", "note"),
    [
        (Score("x", 1.04), {}, "matches", ""),
        (Score("x", 1.06), {}, "differs", "The cause is not established."),
        (Score("x", 1.06, error=0.004), {}, "matches", ""),
        (Score("x", math.nan), {}, "differs", "The cause is not established."),
        (Score("x", 1.0), {"authors_data": False}, "other data", ""),
        (Score("x", 1.0), {"changed": ["m"]}, "other data", "The config changes m."),
        (Score("x", math.nan), {"missing": {"m": "no gold"}}, "not run", "Not computed: no gold."),
    ],
)
def test_verdicts(tmp_path, score, run, verdict, note):
    (tmp_path / "p.csv").write_text("item,needs,published,tolerance,data,note\nx,m,1.0,0.05,,\n")
    row = score_table(tmp_path / "p.csv", [score], RUN | run).iloc[0]
    assert (row["verdict"], row["note"]) == (verdict, note)


@pytest.mark.parametrize(
    ("kind", "ours", "cause", "verdict"),
    [
        ("number", 2, Cause("x", "why", 1.04), "explained"),
        ("number", 2, Cause("x", "why", 1.06), "differs"),
        ("number", 2, Cause("x", "why", shown=True), "explained"),
        ("number", 1, Cause("x", "why", 1), "matches"),
        ("number", 1, Cause("x", "why", of_group=True), "differs"),
        ("input", 1, Cause("x", "why", 1), "input"),
    ],
)
def test_a_cause_counts_only_if_its_computation_succeeds(tmp_path, kind, ours, cause, verdict):
    (tmp_path / "p.csv").write_text(f"item,needs,kind,published,tolerance,data,note\nx,m,{kind},1.0,0.05,,\n")
    row = score_table(tmp_path / "p.csv", [Score("x", ours)], RUN, [cause]).iloc[0]
    assert row["verdict"] == verdict and (row["note"] == "why") == (verdict == "explained")


@pytest.mark.parametrize(
    "path", sorted((CHECKOUT / "config" / "published").iterdir()), ids=lambda path: path.stem
)
def test_every_published_row_is_unique_and_needs_models_that_exist(path):
    table, dataset = read_published(path), shipped_datasets()["papers"]
    assert set(" ".join(table["needs"]).split()) <= {*dataset["models"], *dataset["indexes"], "monte_carlo"}
    assert table.index.is_unique and set(table["kind"]) <= {"number", "claim", "structural claim", "input"}
    assert table.loc[table["kind"].str.endswith("claim"), "published"].isin([0, 1]).all()
