"""What the workflow reads of Snakemake's own state, and unusual machines."""

import errno
import fcntl
import json
import os
import sys
import tomllib

import pytest
import snakemake

from running import CHECKOUT, launch
from uncertainty_shocks.core.home import PACKAGE
from uncertainty_shocks.launcher.arguments import _profile
from uncertainty_shocks.launcher.interpreter import Interpreter
from uncertainty_shocks.launcher.lock import lock_folder

SNAKEFILE = """
import json
from uncertainty_shocks.launcher import workarounds

def show(wildcards):
    readers = workarounds.is_on_a_node, workarounds.uses_conda, workarounds.local_cores
    state = [read(workflow) for read in readers]
    print("seen", json.dumps([*vars(workarounds.invocation(workflow)).values(), *state]))
    return []

onstart:
    had = workflow.scheduler.job_rate_limiter is not None
    workarounds.lift_rate_limit(workflow)
    print("lifted", had and workflow.scheduler.job_rate_limiter is None)

rule a:
    input: show
    output: touch("x")
"""


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("x --force", [["x"], ["x"], False, True, False, True, False, False, 3]),
        ("-n --forceall -R a", [[], ["a"], True, False, False, True, False, False, 3]),
        ("--summary", [[], [], False, False, False, False, False, False, 1]),
    ],
)
def test_snakemake_keeps_its_state_where_it_is_read(tmp_path, flags, expected):
    (tmp_path / "Snakefile").write_text(SNAKEFILE)
    printed = launch(tmp_path, "--cores", "3", *flags.split(), module="snakemake")
    assert json.loads(printed.split("seen ")[1].splitlines()[0]) == expected
    assert ("lifted True" in printed) == expected[3]


def test_the_cap_on_snakemake_is_the_next_minor_version():
    major, minor = map(int, snakemake.__version__.split(".")[:2])
    requirements = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert f"snakemake>={major}.{minor},<{major}.{minor + 1}" in requirements


def test_a_file_system_without_locks_gives_a_warning(tmp_path, monkeypatch, capsys):
    def refuse(*_):
        raise OSError(errno.ENOSYS, os.strerror(errno.ENOSYS))

    monkeypatch.setattr(fcntl, "flock", refuse)
    lock_folder(tmp_path)
    assert "Warning: the file system" in capsys.readouterr().err


def test_an_unwritable_home_and_folders_named_like_profiles_do_no_harm(project, monkeypatch):
    for name in "default", "slurm":
        (project.folder / name).mkdir()
    monkeypatch.setenv("XDG_CACHE_HOME", str(project.folder / "study.yaml" / "under a file"))
    (project.root / "report.html").unlink()
    assert project.jobs() == ["report"]
    monkeypatch.chdir(project.folder)
    assert _profile("slurm") == str(CHECKOUT / "profiles" / "slurm")


def test_a_conda_job_sees_the_package_and_none_of_the_libraries_around_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", "outer libraries")
    (tmp_path / ".cache").mkdir()
    python = Interpreter(tmp_path, in_conda=True)
    python.prepare(10)
    words = python.command("run_chunk.py", short=False)
    (folder,) = (word.removeprefix("PYTHONPATH=") for word in words if word.startswith("PYTHONPATH="))
    assert [path.resolve() for path in tmp_path.joinpath(folder).iterdir()] == [PACKAGE]
    assert "python" in words and sys.executable not in words
