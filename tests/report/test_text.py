import math

import pandas as pd
import pytest

from uncertainty_shocks.figures.table_text import as_csv, as_latex
from uncertainty_shocks.report.scorecard import Score, score_table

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
        (Score("x", math.nan), {"missing": {"m": "no gold"}}, "other data", "Not computed: no gold."),
    ],
)
def test_verdicts(tmp_path, score, run, verdict, note):
    (tmp_path / "p.csv").write_text("item,needs,published,tolerance,data,note\nx,m,1.0,0.05,,\n")
    row = score_table(tmp_path / "p.csv", [score], RUN | run).iloc[0]
    assert (row["verdict"], row["note"]) == (verdict, note)
