"""Read the files of a source, and find where each ends."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.publishers import READERS
from uncertainty_shocks.data.store import has_hash


def read_source(
    reader: str, files: Mapping[str, Path], options: Mapping[str, Any], hashes: Mapping[str, str]
) -> pd.DataFrame:
    """`files` and `hashes` are by role. A download that is not the planned one is refused."""
    for role, expected in hashes.items():
        if not has_hash(files[role], expected):
            raise InputError(f"{files[role]} is not the file that this run planned on. Run it again.")
    return READERS[reader](**files, **options)


def newest_month(table: pd.DataFrame, role: str) -> str:
    """The month in which a file's last observation ends. French's files are each a group of one table."""
    own = [name for name, group in table.attrs.get("groups", {}).items() if group == role.replace("_", " ")]
    return str((table[own] if own else table).last_valid_index().asfreq("M", "end"))


def require_readable(reader: str, role: str, path: Path, options: Mapping[str, Any]) -> None:
    """Try a new download before it is put in use."""
    try:
        newest_month(READERS[reader](**{role: path}, **options), role)
    except InputError:
        raise
    except Exception as error:  # a reader of a publisher's layout trusts its file
        raise InputError(f"it is not in the publisher's layout ({type(error).__name__}: {error}).") from error
