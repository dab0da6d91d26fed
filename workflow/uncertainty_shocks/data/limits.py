"""How large a file may be. FRED-MD has 0.7 MB and 0.1 million cells."""

from uncertainty_shocks.core.errors import InputError

MOST_BYTES = 100_000_000
MOST_UNPACKED_BYTES = 250_000_000
MOST_CELLS = 5_000_000
ADVICE = "Save only the series and dates that you need."


def check_bytes(size: int, unpacked: bool = False) -> None:
    most = MOST_UNPACKED_BYTES if unpacked else MOST_BYTES
    if size > most:
        verb = "unpacks to at least" if unpacked else "has"
        raise InputError(f"it {verb} {size / 1e6:,.0f} MB, and the limit is {most / 1e6:,.0f} MB. {ADVICE}")


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise InputError(f"it has more than {MOST_CELLS:,} cells, which is the limit. {ADVICE}")
