"""Do SZ's shallow troughs come from their sampler? Eight chains of its printed length, each summarised alone.

The arguments are a mirror folder, and optionally the chains' numbers, from 1 to 8. All take two CPU hours.
"""

import sys
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.plan.config import shipped_papers
from uncertainty_shocks.wishart import wishart

CHAINS, TUNING, SWEEPS, KEPT = 8, 2000, 100_000, 2500


def data_of(mirror: Path) -> pd.DataFrame:
    fred, premium = read_file(mirror / "fred_md" / "2015-09.csv"), read_file(mirror / "sz" / "glz_2012.csv")
    columns = {"IP": 100 * np.log(fred["IPMANSICS"]), "CPI": 100 * np.log(fred["CPIAUCSL"])}
    columns |= {"FFR": fred["FEDFUNDS"], "EBP": premium["ebp_oa"]}
    return pd.DataFrame(columns).loc["1973-01":"2012-12"]


def describe(data: pd.DataFrame, sampler: Literal["fast", "paper"], name: str, **counts: int) -> str:
    schemes = shipped_papers()["sz"]["models"]["sz_base"]["identifications"]
    options = {"horizon": 36, "response_draws": 250, **counts}
    result = wishart(data, schemes, lags=12, sampler=sampler, name=name, **options)
    paths = result["responses"].query("moment == 'mean'").groupby(["variable", "shock"])["estimate"]
    plain, financial = paths.min()["IP"]
    own = result["draws"]["B[IP,IP]"]
    return (
        f"{name}: troughs of IP {plain:.3f} and {financial:.3f}, peak of EBP "
        f"{paths.max()['EBP', 'uncertainty_financial']:.4f}, B[IP,IP] {own.mean():.2f} (s.d. {own.std():.2f})"
    )


def main() -> None:
    if not sys.argv[1:]:
        print("Skipped: name a mirror folder, and allow two CPU hours.")
        return
    data = data_of(Path(sys.argv[1]))
    print("The paper: troughs of IP -0.10 and -0.15, peak of EBP 0.01")
    for number in sys.argv[2:] or range(1, CHAINS + 1):
        counts = {"chains": 1, "warm_up": TUNING, "draws": KEPT, "thin": SWEEPS // KEPT}
        print(describe(data, "paper", f"chain_{number}", **counts), flush=True)


if __name__ == "__main__":
    main()
