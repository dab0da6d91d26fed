"""Reading a long file, one value a row, beside pandas.read_csv on the same file."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from uncertainty_shocks.data.table import read_file

MONTHS, UNITS, REPEATS = 500, 10, 3


def cpu_seconds(read: Callable[[Path], pd.DataFrame], path: Path) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        read(path)
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    months = pd.period_range("1980-01", periods=MONTHS, freq="M").astype(str)
    for rows in 250_000, 1_000_000:
        axes = [[f"C{i}" for i in range(rows // MONTHS // UNITS)], [f"U{i}" for i in range(UNITS)], months]
        table = pd.MultiIndex.from_product(axes, names=["geo", "unit", "TIME"]).to_frame(index=False)
        table["Value"] = np.random.default_rng(0).normal(100, 5, rows).round(2)
        with tempfile.TemporaryDirectory() as folder:
            table.to_csv(path := Path(folder, "long.csv"), index=False)
            ours, baseline = cpu_seconds(read_file, path), cpu_seconds(pd.read_csv, path)
        print(f"{rows:,} rows: {ours:.2f} s, pandas {baseline:.2f} s: {ours / baseline:.1f}x (target 3x)")


if __name__ == "__main__":
    main()
