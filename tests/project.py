"""A small study and a copy of the checkout, in folders whose paths have spaces."""

import shutil
import signal
import subprocess
import time
from functools import partial

import pandas as pd

from running import CHECKOUT, command, jobs_run, launch, write_config
from simulated import simulated_var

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

    def snakemake(self, *words, **options):
        words = [*words, "-s", self.checkout / "Snakefile", "--cores", "1", "--configfile", "study.yaml"]
        return launch(self.folder, *words, checkout=self.checkout, module="snakemake", **options)

    def start(self, *words):
        arguments = command("--configfile", "study.yaml", *words, checkout=self.checkout)
        # A shell's background job inherits a Ctrl-C that is ignored.
        heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
        return subprocess.Popen(**arguments, cwd=self.folder, start_new_session=True, preexec_fn=heed)

    def chunks(self):
        """Each stored chunk, and when it was computed."""
        return {path.name: path.stat().st_mtime_ns for path in self.root.glob(".cache/chunks/*/*/*.parquet")}

    def files(self):
        return {path: path.stat().st_mtime_ns for path in self.folder.rglob("*")}


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert found
    return found


def built_project(base):
    project = Project(base)
    for part in "workflow", "config", "rules", "scripts", "profiles", "envs":
        shutil.copytree(CHECKOUT / part, project.checkout / part)
    shutil.copy(CHECKOUT / "Snakefile", project.checkout)
    project.folder.mkdir()
    next(simulated_var()).to_csv(project.folder / "my data.csv")
    project.configure()
    project.printed = project.launch()
    return project
