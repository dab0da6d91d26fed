"""CPU time and peak memory of one vintage's job, beside the jobs of an ordinary index on the same file.

Both run through the workflow at standard effort, and each job's log gives its own cost, start-up included.
The argument is a vintage's file. Without one, it is the FRED-MD file that installs with the project.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

from uncertainty_shocks.core.home import HOME
from uncertainty_shocks.data.table import read_file

VINTAGES, CORES, MOST_GIGABYTES, REPEATS = 300, 2, 2, 3
ORDINARY_LOGS = ("read/file.log", "errors/ordinary.log", "volatility/ordinary/*.log", "index/ordinary.log")


def cost(logs: Path, *patterns: str) -> tuple[float, float]:
    """The CPU seconds of these jobs together, and the peak gigabytes of the largest."""
    text = "".join(path.read_text() for pattern in patterns for path in logs.glob(pattern))
    seconds, megabytes = zip(*re.findall(r"done in ([\d.]+) CPU s and (\d+) MB", text))
    return sum(map(float, seconds)), max(map(float, megabytes)) / 1024


def measure(file: Path) -> tuple[float, float, float]:
    """CPU seconds of the vintage and of the ordinary index, and the vintage's gigabytes."""
    with tempfile.TemporaryDirectory() as name:
        folder, copy = Path(name), f"vintages/{read_file(file).index[-1] + 1}{file.suffix}"
        (folder / "vintages").mkdir()
        shutil.copyfile(file, folder / copy)
        indexes = {"ordinary": {"panel": "file"}, "real_time": {"vintages": "vintages"}}
        (folder / "study.yaml").write_text(yaml.safe_dump({"files": {"file": copy}, "indexes": indexes}))
        tables = [f"results/starter/indexes/{index}/index.parquet" for index in indexes]
        command = [sys.executable, "-m", "uncertainty_shocks", *tables, "--configfile", "study.yaml"]
        subprocess.run([*command, "--cores", str(CORES)], cwd=folder, check=True, capture_output=True)
        logs = folder / "results" / "starter" / "logs"
        seconds, gigabytes = cost(logs, "vintage/real_time/*.log")
        return seconds, cost(logs, *ORDINARY_LOGS)[0], gigabytes


def main() -> None:
    file = Path(sys.argv[1]) if sys.argv[1:] else HOME / "config" / "data" / "fred_md.csv"
    vintage, ordinary, gigabytes = zip(*(measure(file) for _ in range(REPEATS)))
    print(
        f"One vintage {min(vintage):.1f} CPU s, an ordinary index {min(ordinary):.1f}: "
        f"{min(vintage) / min(ordinary):.2f}x (target at most 1x)\n"
        f"Peak {max(gigabytes):.2f} GB (target under {MOST_GIGABYTES})\n"
        f"{VINTAGES} such vintages on {CORES} cores: {VINTAGES * min(vintage) / CORES / 60:.0f} minutes "
        "(target about 60)"
    )


if __name__ == "__main__":
    main()
