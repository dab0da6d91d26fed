"""A user's program, run in this folder. It prints numbers that later releases must print too."""

import json
from pathlib import Path

import yaml

from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.core.tables import read_table
from uncertainty_shocks.data.stored import index_columns
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.index import uncertainty_index
from uncertainty_shocks.plan.build import add_report, make_plan

data, root = read_file("data.csv"), Path("results/starter")
plan = make_plan(yaml.safe_load(Path("study.yaml").read_text()))
add_report(plan, plan.build)
index = uncertainty_index(data, horizons=[1], burn_in=50, draws=100)["index"]
numbers = {
    "response": cholesky(data, lags=2, replications=20)["responses"]["upper"].sum(),
    "index": index["uncertainty"].mean(),
    "pca": index["pca"].iloc[-1],
    "stored_response": read_table(root / "models/study/responses.parquet")["estimate"].sum(),
    "stored_index": index_columns(root / "indexes/own/index.parquet", "own")["own_h1"].mean(),
    "lags": plan.graph.jobs["summary/study"].params["options"]["lags"],
}
print(json.dumps(numbers, indent=1))
