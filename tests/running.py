"""Run the launcher as a user would."""

import os
import subprocess
import sys
from pathlib import Path

import yaml

CHECKOUT = Path(__file__).resolve().parents[1]


def command(*words, checkout=CHECKOUT, module="uncertainty_shocks"):
    """The arguments of subprocess.run or Popen."""
    return {
        "args": [sys.executable, "-P", "-m", module, *map(str, words)],
        "env": os.environ | {"PYTHONPATH": str(checkout / "workflow")},
        "stdin": subprocess.DEVNULL,
        "stdout": subprocess.PIPE,
        "stderr": subprocess.STDOUT,
        "text": True,
    }


def launch(folder, *words, succeeds=True, **options):
    """All that a run in `folder` prints."""
    run = subprocess.run(**command(*words, **options), cwd=folder, timeout=900)
    assert (run.returncode == 0) == succeeds, run.stdout
    assert "Traceback" not in run.stdout, run.stdout
    return run.stdout


def write_config(folder, config, name="study.yaml"):
    (folder / name).write_text(yaml.safe_dump(config, sort_keys=False))
    return name


def jobs_run(root, action):
    """The names of the jobs that finish during `action`, with chunks' keys cut off."""
    receipts = root / ".cache" / "receipts"

    def times():
        return {path: path.stat().st_mtime_ns for path in receipts.rglob("*.json")}

    before = times()
    action()
    changed = [
        path.relative_to(receipts).with_suffix("") for path, t in times().items() if before.get(path) != t
    ]
    return sorted("/".join(path.parts[:2]) for path in changed if path.parts[0] != "compile")
