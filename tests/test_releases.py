"""What users wrote against each release, and stored with it, keeps working."""

import json
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

from running import command, launch
from uncertainty_shocks.core.tables import read_arrays, read_table

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
# The first release's bands were too narrow at few draws. With its rule put back, nothing else may differ.
WITH_THE_OLD_QUANTILES = """
import runpy, numpy
from uncertainty_shocks.var import bands
bands._quantile = lambda ordered, probability: numpy.quantile(ordered, probability, axis=0)
runpy.run_path("script.py", run_name="__main__")
"""


@pytest.fixture
def folder(release, tmp_path):
    return shutil.copytree(release, tmp_path / "study")


def test_every_function_and_class_is_where_it_was(release):
    lines = [line.split() for line in (release / "names.txt").read_text().splitlines()]
    assert [(m, name) for m, *names in lines for name in names if not hasattr(import_module(m), name)] == []


def test_its_script_prints_the_same_numbers(folder):
    run = subprocess.run(**command() | {"args": [sys.executable, "-c", WITH_THE_OLD_QUANTILES]}, cwd=folder)
    assert json.loads(run.stdout) == pytest.approx(
        json.loads((folder / "printed.json").read_text()), rel=1e-5
    )


def test_its_results_open_and_its_config_gives_them_again(folder):
    root = folder / "results" / "starter"
    chunks = set(root.glob(".cache/chunks/**/*.parquet"))
    assert chunks and all(read_arrays(path) for path in chunks)
    stored = {path: read_table(path) for path in set(root.rglob("*.parquet")) - chunks}
    assert len(stored) > 10
    launch(folder, "--configfile", "study.yaml")
    for path, table in stored.items():
        again, bands = read_table(path)[table.columns], table.columns.intersection(["lower", "upper"])
        if path.stem == "tests":  # later tests come after the release's
            again = again.head(len(table))
        pd.testing.assert_frame_equal(again.drop(columns=bands), table.drop(columns=bands), rtol=1e-4)
        if len(bands):  # the first release's were too narrow at few draws
            assert not (
                (again["lower"] > table["lower"] + 1e-6) | (again["upper"] < table["upper"] - 1e-6)
            ).any()
