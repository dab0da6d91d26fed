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


@pytest.fixture(scope="session")
def var8(mirror):
    """Bloom's eight variables, from the files of Jurado, Ludvigson and Ng."""
    import numpy as np

    from uncertainty_shocks.data.table import read_file

    table = read_file(mirror / "jln2015" / "vardata.xlsx")
    data = table[["stock", "volatbl", "ffr", "wage", "cpi", "hoursm", "manemp", "ipm"]].copy()
    data.columns = ["stock", "vxo", "ffr", "wage", "cpi", "hours", "emp", "ip"]
    logged = ["stock", "wage", "cpi", "emp", "ip"]
    return data.assign(**100 * np.log(data[logged]))


@pytest.fixture(scope="session")
def gold(mirror):
    from uncertainty_shocks.data.table import read_file

    return 100 * read_file(mirror / "gold_proxy" / "all_series.xlsx", sheet="m")["GoldProxy"][:"2015-07"]
