"""What was read from a file, in a few lines."""

import pandas as pd

from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.notes import Warn


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def summary(table: pd.DataFrame) -> list[str]:
    present, frequency = table.notna(), "monthly" if table.index.freqstr[0] == "M" else "quarterly"
    begun, unended = present.cummax(), present[::-1].cummax()[::-1]
    holes = (begun & unended & ~present).sum()
    span = f"{table.index[0]} to {table.index[-1]}"
    lines = [f"Read {table.shape[1]} {frequency} series, {span}: {listed(table.columns, 8)}."]
    for words, names in {
        "start later": [
            f"{name} ({present[name].idxmax()})" for name in table.columns[present.any() & ~present.iloc[0]]
        ],
        "end earlier": [
            f"{name} ({table[name].last_valid_index()})"
            for name in table.columns[present.any() & ~present.iloc[-1]]
        ],
        "have holes": [f"{name} ({count} missing)" for name, count in holes[holes > 0].items()],
    }.items():
        lines += [f"Series that {words}: {listed(names, 3)}."] * bool(names)
    lines += ["No series has holes."] * (not holes.any())
    lines += [
        f"{'Warning' if isinstance(note, Warn) else 'Note'}: {note}" for note in table.attrs.get("notes", [])
    ]
    return list(map(printable, lines))
