"""A run on a real single-node Slurm. It writes /etc/slurm/slurm.conf, so it is opt-in and needs root."""

import os
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import pandas as pd
import pytest

from running import launch, write_config
from simulated import simulated_var

pytestmark = pytest.mark.skipif(
    os.environ.get("UNCERTAINTY_SHOCKS_TEST_SLURM") != "1",
    reason="starts Slurm daemons as root: set UNCERTAINTY_SHOCKS_TEST_SLURM=1 on a machine of your own",
)
# The executor plugin strips SLURM_CONF from its jobs, so no other place will do.
CONFIG = Path("/etc/slurm/slurm.conf")
MARK = "# Written by the tests of uncertainty-shocks."
WITHOUT_ACCOUNTING = ["--slurm-no-account", "--slurm-status-command", "squeue"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def slurm_config(folder):
    host = socket.gethostname().split(".")[0]
    return f"""{MARK}
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={free_port()}
SlurmdPort={free_port()}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket={folder}/munge.socket
SlurmUser=root
StateSaveLocation={folder}
SlurmdSpoolDir={folder}
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MinJobAge=600
NodeName={host} NodeAddr=127.0.0.1 CPUs=8 RealMemory=16000
PartitionName=main Nodes=ALL Default=YES
"""


def output(*words):
    return subprocess.run(words, capture_output=True, text=True).stdout


@pytest.fixture
def slurm(tmp_path_factory):
    for program in "munged", "slurmctld", "slurmd", "sbatch":
        assert shutil.which(program), f"{program} is missing: apt install slurmctld slurmd slurm-client munge"
    if CONFIG.exists() and not CONFIG.read_text().startswith(MARK):
        pytest.fail(f"{CONFIG} belongs to a real cluster, and is left alone")
    folder = tmp_path_factory.mktemp("slurm")
    (folder / "munge.key").write_bytes(os.urandom(128))
    (folder / "munge.key").chmod(0o600)
    munge = [
        f"--{name}={folder}/munge.{end}"
        for name, end in {
            "key-file": "key",
            "socket": "socket",
            "pid-file": "pid",
            "seed-file": "seed",
        }.items()
    ]
    with ExitStack() as stack:
        CONFIG.parent.mkdir(exist_ok=True)
        CONFIG.write_text(slurm_config(folder))
        stack.callback(CONFIG.unlink)
        for words in ["munged", "--foreground", "--force", *munge], ["slurmctld", "-D"], ["slurmd", "-D"]:
            log = stack.enter_context((folder / f"{words[0]}.log").open("w"))
            stack.callback(stack.enter_context(subprocess.Popen(words, stdout=log, stderr=log)).terminate)
            time.sleep(1)
        for _ in range(60):
            if output("sinfo", "--noheader", "--format=%T").strip() == "idle":
                break
            time.sleep(1)
        else:
            pytest.fail("Slurm did not start:\n" + "".join(log.read_text() for log in folder.glob("*.log")))
        yield


def test_slurm_gives_the_numbers_of_a_local_run(slurm, tmp_path):
    next(simulated_var()).to_csv(tmp_path / "data.csv")
    model = {"method": "cholesky", "variables": ["mine.a", "mine.b"], "horizon": 3, "replications": 300}
    config = {
        "build": ["m", "n", "g"],
        "grids": {"g": {"model": "m", "vary": {"lags": [1, 2, 3, 4], "trend": ["constant", "linear"]}}},
        "files": {"mine": "data.csv"},
        "models": {"m": model, "n": model | {"lags": 1, "forecast": 2}},
    }
    common = ["--configfile", write_config(tmp_path, config)]
    waiting = ["--slurm-init-seconds-before-status-checks", "3", "--seconds-between-status-checks", "2"]
    printed = launch(tmp_path, *common, "--profile", "profiles/slurm", *WITHOUT_ACCOUNTING, *waiting)
    assert printed.splitlines()[-1].startswith("Report: ")
    # One job compiles, three run batches, and the summaries and the drawings make a group each.
    assert output("squeue", "--noheader", "--states=all", "--format=%T").split() == ["COMPLETED"] * 6
    files = [f"starter/models/{name}/responses.parquet" for name in "mn"]
    files.append("starter/grids/g/responses.parquet")
    launch(tmp_path, *common, "--config", "results=local", *(f"local/{file}" for file in files))
    for file in files:
        pd.testing.assert_frame_equal(
            *(pd.read_parquet(tmp_path / run / file) for run in ("results", "local")), check_exact=True
        )
