"""Whole runs, from a copy of the checkout and a working folder whose paths have spaces."""

import os
import shutil
import time

import pandas as pd
import pyarrow.parquet as pq
import pytest

from project import RESPONSES
from running import CHECKOUT, jobs_run, launch
from simulated import simulated_var
from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.data.table import read_file


def test_a_run_ends_with_the_report_and_gives_the_notebooks_numbers(built):
    assert built.printed.splitlines()[-1] == f"Report: {built.root / 'report.html'}"
    assert "Warning (m): The 95% bands rest on only 50" in built.printed
    data = read_file(built.folder / "my data.csv")[["a", "b"]]
    direct = cholesky(data, lags=1, horizon=3, replications=50, name="m")
    pd.testing.assert_frame_equal(built.responses(), direct["responses"])
    for path in built.root.rglob("*.parquet"):
        assert pq.read_schema(path).metadata[b"format_version"] == b"1"


def test_nothing_reruns_but_a_deleted_or_edited_figure(project):
    assert project.jobs() == project.jobs("--keep-going") == []
    (project.root / "models/m/figures/responses.pdf").unlink()
    assert project.jobs() == ["draw_model/m", "report"]
    project.edit("figures/style.py", '"#1f5a96"', '"#000080"')
    assert project.jobs() == ["draw_model/m", "report"]


def test_all_that_follows_a_deleted_or_forced_file_reruns_but_no_chunk(project):
    (project.folder / RESPONSES).unlink()
    (project.root / "report.html").unlink()
    assert project.jobs() == ["draw_model/m", "report", "summary/m"]
    chunks, ran = project.chunks(), project.jobs("--forcerun", "results/starter/sources/mine.parquet")
    assert ran == ["chunk/m", "data/m", "draw_model/m", "read/mine", "report", "summary/m"]
    assert project.chunks() == chunks


def test_a_config_change_reruns_from_any_folder_and_going_back_reuses_the_chunks(project, built):
    project.configure(lags=2)
    elsewhere = [f"results={project.root.parent}", f"files.mine={project.folder / 'my data.csv'}"]
    words = [
        "--configfile",
        project.folder / "study.yaml",
        "--config",
        *elsewhere,
        project.folder / RESPONSES,
    ]
    ran = jobs_run(project.root, lambda: launch(project.checkout, *words, checkout=project.checkout))
    assert ran == ["chunk/m", "summary/m"] and not project.responses().equals(built.responses())
    project.configure()
    assert project.jobs(RESPONSES) == ["summary/m"]
    pd.testing.assert_frame_equal(project.responses(), built.responses())


def test_new_data_under_an_old_time_are_seen(project, built):
    (2 * next(simulated_var())).to_csv(project.folder / "my data.csv")
    os.utime(project.folder / "my data.csv", (0, 0))
    os.utime(project.folder / RESPONSES, (time.time() + 9999,) * 2)
    assert project.jobs(RESPONSES) == ["chunk/m", "data/m", "read/mine", "summary/m"]
    pd.testing.assert_series_equal(project.responses()["estimate"], 2 * built.responses()["estimate"])


def test_an_edit_to_an_imported_kernel_reaches_the_results(project, built):
    project.edit("var/dynamics.py", "theta[0, i, shock] = impact", "theta[0, i, shock] = 3 * impact")
    assert project.jobs(RESPONSES) == ["chunk/m", "summary/m"]
    pd.testing.assert_series_equal(project.responses()["estimate"], 3 * built.responses()["estimate"])


def test_numbas_cache_sees_an_edit_to_a_kernel_in_another_file(project, monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "numba"))
    header = "from uncertainty_shocks.core.compiled import kernel\n"
    (project.package / "inner.py").write_text(f"{header}@kernel\ndef inner():\n    return 1\n")
    outer = f"{header}from uncertainty_shocks.inner import inner\n@kernel\ndef outer():\n    return inner()\n"
    (project.package / "outer.py").write_text(
        f"{outer}print(outer(), sum(outer.stats.cache_hits.values()))\n"
    )
    (project.package / "show.py").write_text("import uncertainty_shocks.outer\n")

    def shown():
        return launch(project.folder, checkout=project.checkout, module="uncertainty_shocks.show").split()

    assert [shown(), shown()] == [["1", "0"], ["1", "1"]]
    project.edit("inner.py", "return 1", "return 22")
    assert shown() == ["22", "0"]


def test_plain_snakemake_with_other_chunks_and_cores_gives_the_same_numbers(project, built):
    shutil.rmtree(project.root)
    project.edit("cholesky/schema.yaml", "per_chunk: 10000", "per_chunk: 20")
    printed = project.snakemake(RESPONSES)
    assert len(project.chunks()) == 3 and "Warning (m)" in printed
    pd.testing.assert_frame_equal(project.responses(), built.responses(), check_exact=True)


def test_a_fault_in_the_data_is_the_last_line_and_loses_nothing(project, built):
    project.configure(variables=["mine.a", "mine.bb"])
    last = project.launch(succeeds=False).splitlines()[-1]
    assert last.startswith("Error: models.m: mine has no series 'bb'.")
    pd.testing.assert_frame_equal(project.responses(), built.responses())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["lnm"], "target: no paper, model or index is named 'lnm'"),
        (["results/starter/models/m/response.parquet"], "Did you mean 'models/m/responses.parquet'?"),
        (["results/papers/report.html"], "Set `dataset` and `results` to match it"),
        (["--bogus"], "unrecognized arguments: --bogus"),
        (["--cores", "x"], "number of cores"),
        (["--config", "efort=quick"], "Did you mean 'effort'?"),
    ],
)
def test_a_faulty_command_gets_one_line(built, words, message):
    (line,) = built.launch(*words, succeeds=False).splitlines()
    assert line.startswith("Error: ") and message in line


def test_files_of_two_models_can_be_asked_for_at_once(tmp_path):
    files = [f"results/starter/models/{name}/responses.parquet" for name in ("lmn_base", "lmn_real")]
    assert "dry-run" in launch(tmp_path, "-n", *files)


def test_snakemakes_linter_is_content(tmp_path):
    assert "good condition" in launch(tmp_path, "--lint", "-s", CHECKOUT / "Snakefile", module="snakemake")
