"""Whole runs, from a copy of the checkout and a working folder whose paths have spaces."""

import os
import shutil
import signal
import subprocess
import time

import pandas as pd
import pyarrow.parquet as pq
import pytest

from running import CHECKOUT, command, jobs_run, launch, write_config
from simulated import simulated_var
from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.data.table import read_file

RESPONSES = "results/starter/models/m/responses.parquet"
MODEL = {"method": "cholesky", "variables": ["mine.a", "mine.b"], "lags": 1, "horizon": 3, "replications": 50}


class Project:
    def __init__(self, base):
        self.checkout, self.folder = base / "the checkout", base / "my study"
        self.root, self.package = (
            self.folder / "results" / "starter",
            self.checkout / "workflow" / "uncertainty_shocks",
        )

    def configure(self, **keys):
        write_config(
            self.folder, {"build": ["m"], "files": {"mine": "my data.csv"}, "models": {"m": MODEL | keys}}
        )

    def launch(self, *words, **options):
        return launch(self.folder, "--configfile", "study.yaml", *words, checkout=self.checkout, **options)

    def jobs(self, *words):
        return jobs_run(self.root, lambda: self.launch(*words))

    def responses(self):
        return pd.read_parquet(self.folder / RESPONSES)

    def edit(self, file, old, new):
        text = (self.package / file).read_text()
        assert old in text
        (self.package / file).write_text(text.replace(old, new))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("built"))
    for part in "workflow", "config", "rules", "scripts", "profiles", "envs":
        shutil.copytree(CHECKOUT / part, project.checkout / part)
    shutil.copy(CHECKOUT / "Snakefile", project.checkout)
    project.folder.mkdir()
    next(simulated_var()).to_csv(project.folder / "my data.csv")
    project.configure()
    project.printed = project.launch()
    return project


@pytest.fixture
def project(built, tmp_path):
    """A finished study that has been moved, with the times of its files lost."""
    shutil.copytree(built.checkout.parent, tmp_path, dirs_exist_ok=True, copy_function=shutil.copy)
    return Project(tmp_path)


def test_a_run_ends_with_the_report_and_gives_the_notebooks_numbers(built):
    assert built.printed.splitlines()[-1] == f"Report: {built.root / 'report.html'}"
    assert "Warning (m): The 95% bands rest on only 50" in built.printed
    data = read_file(built.folder / "my data.csv")[["a", "b"]]
    direct = cholesky(data, lags=1, horizon=3, replications=50, name="m")
    pd.testing.assert_frame_equal(built.responses(), direct["responses"])
    for path in built.root.rglob("*.parquet"):
        assert pq.read_schema(path).metadata[b"format_version"] == b"1"


def test_nothing_reruns_but_a_deleted_or_edited_figure(project):
    assert project.jobs() == []
    (project.root / "models/m/figures/responses.pdf").unlink()
    assert project.jobs() in (["draw_model/m"], ["draw_model/m", "report"])
    project.edit("figures/style.py", '"#1f5a96"', '"#000080"')
    assert project.jobs() == ["draw_model/m", "report"]


def test_a_stale_job_runs_though_fresh_ones_stand_between_it_and_another(project):
    (project.folder / RESPONSES).unlink()
    (project.root / "report.html").unlink()
    assert project.jobs() == ["report", "summary/m"]
    project.edit("figures/style.py", '"#1f5a96"', '"#000080"')
    source = next((project.root / "sources").rglob("mine*"))
    assert project.jobs("--forcerun", source.relative_to(project.folder)) == [
        "draw_model/m",
        "read/mine",
        "report",
    ]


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
    words = [RESPONSES, "-s", project.checkout / "Snakefile", "--cores", "1", "--configfile", "study.yaml"]
    printed = launch(project.folder, *words, checkout=project.checkout, module="snakemake")
    assert len(list((project.root / ".cache/chunks/models/m").iterdir())) == 3 and "Warning (m)" in printed
    pd.testing.assert_frame_equal(project.responses(), built.responses(), check_exact=True)


def test_a_live_run_is_left_alone_and_a_killed_one_resumes(project, built):
    shutil.rmtree(project.root)
    arguments = command("--configfile", "study.yaml", RESPONSES, checkout=project.checkout)
    with subprocess.Popen(**arguments, cwd=project.folder, start_new_session=True) as first:
        try:
            next(line for line in first.stdout if "Running a chunk" in line)
            os.killpg(first.pid, signal.SIGSTOP)
            assert f"Another run (process {first.pid}" in project.launch(succeeds=False)
        finally:
            os.killpg(first.pid, signal.SIGKILL)
    assert project.jobs(RESPONSES) == ["chunk/m", "summary/m"]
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
