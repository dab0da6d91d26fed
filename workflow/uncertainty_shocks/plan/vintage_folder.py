"""Which file of a folder holds which vintage, by its name alone."""

import re
from pathlib import Path

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.core.periods import normalise_period

DATE = re.compile(r"(?<!\d)(\d{4})[-_. ]?(?:rev[-_ ])?(?:q([1-4])|m?(\d\d?)|(\d\d)\d\d)(?!\d)")
REVISED = re.compile(r"(?<![a-z])rev(?:ised)?(?![a-z])")
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".dta", ".parquet", ".zip")
# Hidden files, and Excel's locks.
UNSEEN = (".", "~$")


def vintage_of(name: str) -> str | None:
    """The month or quarter in a data file's name, as 2020-05 or 2020Q2. None unless there is just one."""
    path = Path(name.lower())
    dates = [
        normalise_period(f"{year}Q{quarter}" if quarter else f"{year}-{month or month_of_day}")
        for year, quarter, month, month_of_day in DATE.findall(path.stem)
    ]
    return dates[0] if len(dates) == 1 and path.suffix in SUFFIXES else None


def vintage_files(written: str, where: str) -> tuple[dict[str, Path], list[str]]:
    """The file of each vintage, oldest first, and notes on the files that are passed over."""
    folder = Path(written).expanduser().absolute()
    if not written or not folder.is_dir():
        raise InputError(f"{where}: there is no folder {written}. Relative paths start from {Path.cwd()}.")
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith(UNSEEN))
    except OSError as error:
        raise InputError(f"{where}: the folder {written} cannot be read ({error.strerror}).") from None
    found: dict[str, list[Path]] = {}
    strays = []
    for path in paths:
        if not path.is_dir() and (vintage := vintage_of(path.name)):
            found.setdefault(vintage, []).append(path)
        else:
            strays.append(path.name)
    if not found:
        others = f" It holds {listed(strays, 4)}." if strays else ""
        raise InputError(
            f"{where}: the folder {written} has no file named for its vintage, such as 2020-05.csv or "
            f"2020Q2.xlsx.{others}"
        )
    if len(kinds := {"Q" in vintage: same[0].name for vintage, same in found.items()}) > 1:
        raise InputError(
            f"{where}: {kinds[False]} is named for a month and {kinds[True]} for a quarter. Name them alike."
        )
    files = {vintage: _chosen(found[vintage], vintage, where) for vintage in sorted(found)}
    replaced = [path.name for vintage in files for path in found[vintage] if path != files[vintage]]
    passed_over = {"are not data files named for a vintage": strays, "a revised file replaces": replaced}
    return files, [
        f"Ignored in {written}, as files that {why}: {listed(names, 4)}."
        for why, names in passed_over.items()
        if names
    ]


def _chosen(paths: list[Path], vintage: str, where: str) -> Path:
    paths = [path for path in paths if REVISED.search(path.stem.lower())] or paths
    if len(paths) > 1:
        raise InputError(
            f"{where}: {paths[0].name} and {paths[1].name} are both the vintage {vintage}. Remove one."
        )
    try:
        paths[0].open("rb").close()
    except OSError as error:
        raise InputError(f"{where}: {paths[0].name} cannot be read ({error.strerror}).") from None
    return paths[0]
