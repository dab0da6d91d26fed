"""One line on what stands behind a model's or an index's results."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

DESCRIBING_TABLES = {"model": ("data", "parameters", "estimates"), "index": ("volatility",)}


def describe(tables: Mapping[str, pd.DataFrame], options: Mapping[str, Any]) -> str:
    """From those of its tables that are in DESCRIBING_TABLES. Empty if they say nothing."""
    facts = []
    if (data := tables.get("data")) is not None:
        facts.append(f"{data.index[0]} to {data.index[-1]}, {_counted(options.get('lags', 0), 'lag')}")
    if options.get("search") == "rotations":
        facts.append(_counted(options["rotations"], "rotation"))
    if "chains" in options:
        facts.append(f"{_counted(options['chains'], 'chain')} of {_counted(options['draws'], 'draw')}")
    elif "replications" in options:
        scheme = options.get("bands")
        posterior = scheme == "posterior" or (options.get("prior") == "minnesota" and "search" not in options)
        kind = f"{scheme} bootstrap replication" if scheme in ("wild", "block") else "bootstrap replication"
        kind = "posterior draw" if posterior else kind
        facts.append(_counted(options["replications"], kind) if options["replications"] else "no bootstrap")
    for table in tables.values():
        if "rhat" in table and table["rhat"].notna().any():
            facts.append(f"largest R-hat {table['rhat'].max():.3f}, smallest ESS {table['ess'].min():,.0f}")
        if "replication" in table:
            facts.append(f"{_counted(table['replication'].nunique(), 'simulated sample')} of each design")
    return "; ".join(facts)


def _counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"
