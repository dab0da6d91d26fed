import os
from pathlib import Path

import pytest

# Small matrices gain nothing from threads, and tests share the machine with the jobs that they start.
os.environ.setdefault("OMP_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def mirror():
    """The folder that holds the files of config/sources.csv."""
    if not (folder := os.environ.get("UNCERTAINTY_SHOCKS_MIRROR")):
        pytest.skip("needs the authors' files: set UNCERTAINTY_SHOCKS_MIRROR to a mirror folder")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def reference():
    """The folder of independent reference values."""
    return Path(__file__).parent / "reference"
