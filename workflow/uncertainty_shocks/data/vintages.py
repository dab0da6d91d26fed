"""What changes between vintages of FRED-MD and FRED-QD: names, and months without a survey."""

from collections.abc import Sequence

import pandas as pd

SUCCESSORS = {
    "PPIFGS": "WPSFD49207",
    "PPIFCG": "WPSFD49502",
    "PPIITM": "WPSID61",
    "PPICRM": "WPSID62",
    "CUUR0000SAD": "CUSR0000SAD",
    "CUUR0000SA0L2": "CUSR0000SA0L2",
    "AMBSL": "BOGMBASE",
    "TWEXMMTH": "TWEXAFEGSMTHx",
    "VXOCLSx": "VIXCLSx",
}


def other_names(frame: pd.DataFrame) -> dict[str, str]:
    """For each series that other vintages name otherwise: that name, in lower case, and the one here."""
    pairs = [*SUCCESSORS.items(), *((new, old) for old, new in SUCCESSORS.items())]
    return {absent.lower(): present for absent, present in pairs if present in frame and absent not in frame}


def interpolate_holes(frame: pd.DataFrame, months: Sequence[str]) -> dict[str, list[str]]:
    """Give each of these months the mean of its neighbours where it alone is missing. Returns the series."""
    filled, between = {}, (frame.shift(1) + frame.shift(-1)) / 2
    for month in frame.index.intersection(pd.PeriodIndex(months, freq=frame.index.freq)):
        holes = frame.columns[frame.loc[month].isna() & between.loc[month].notna()]
        frame.loc[month, holes] = between.loc[month, holes]
        filled[str(month)] = list(holes)
    return filled


def vintage_notes(source: pd.DataFrame, names: Sequence[str], dates: pd.PeriodIndex) -> list[str]:
    """Notes on the named series of a source, as far as they touch these dates."""
    renamed, notes = source.attrs.get("other_names", {}), []
    for name in names:
        if name.lower() in renamed:
            notes.append(f"This vintage has no {name}, and {renamed[name.lower()]} takes its place.")
    used = {renamed.get(name.lower(), name).lower() for name in names}
    for month, series in source.attrs.get("interpolated", {}).items():
        touched = [name for name in series if name.lower() in used]
        if touched and pd.Period(month).asfreq(dates.freq) in dates:
            which = ", ".join(touched) if len(touched) < 5 else f"{len(touched)} series"
            notes.append(f"{month} was not published for {which}, and is the mean of the months around it.")
    return notes
