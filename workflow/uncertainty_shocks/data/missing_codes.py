"""Numbers that stand for a missing value, and others that do not belong among their neighbours."""

import re
from collections.abc import Sequence

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.reading import Reading

# They count where no other value of the column comes within half of them. 123456789 is the VAR Toolbox's.
SENTINELS = (
    -99.99,
    -99.999,
    -999.0,
    -999.9,
    -999.99,
    -9999.0,
    -99999.0,
    -999999.0,
    123456789.0,
    -123456789.0,
)
HUGE = 1e30  # the fill values of Stata, netCDF and RATS are larger
FEWEST_DISTINCT = 8
NINES = re.compile(r"-?(9{2,}|8{3,}|7{3,})(\.9*0*)?")


def usual_codes(values: Floats) -> list[float]:
    """The known codes at the extremes of one column."""
    present = values[~np.isnan(values)]
    found: list[float] = []
    for sign in -1, 1:
        while len(present) and sign * (extreme := float(sign * (sign * present).max())) > 0:
            others = present[present != extreme]
            if abs(extreme) < HUGE and (extreme not in SENTINELS or (others / extreme > 0.5).any()):
                break
            found, present = [*found, extreme], others
    return found


def _suspect(values: Floats, extreme: float) -> bool:
    """Whether an extreme value is so far from the others, and so round or so frequent, as to be a code."""
    others = values[(values != extreme) & ~np.isnan(values)]
    if len(np.unique(others)) < FEWEST_DISTINCT:
        return False
    gap, repeated, steps = (
        np.abs(others - extreme).min(),
        (values == extreme).sum() > 1,
        np.abs(np.diff(others)),
    )
    if extreme == 0:
        return bool(repeated and gap > 4 * np.median(steps[steps > 0]))
    if NINES.fullmatch(repr(extreme)):
        return bool(gap > np.ptp(others) * (0.5 if repeated else 3))
    return bool(repeated and gap > 3 * np.ptp(others))


def without_codes(matrix: Floats, names: Sequence[str], reading: Reading) -> Floats:
    """(row, series), with NaN for the user's codes and the usual ones. `missing: []` turns those off."""
    if reading.missing is not None and not reading.missing:
        return matrix
    own = [code for code in reading.missing or () if not isinstance(code, str)]
    matrix = np.where(np.isin(matrix, own), np.nan, matrix)
    ends = np.array([np.fmin.reduce(matrix), np.fmax.reduce(matrix)])
    odd = np.isin(ends, SENTINELS) | (np.abs(ends) >= HUGE) | (np.abs(ends) % 1 == 0)
    known: dict[float, list[str]] = {}
    doubtful: dict[float, list[str]] = {}
    for i in np.flatnonzero((odd | ((matrix == ends[:, None]).sum(axis=1) > 1)).any(axis=0)).tolist():
        values = matrix[:, i]
        for code in usual_codes(values):
            values[values == code] = np.nan
            known.setdefault(code, []).append(names[i])
        for extreme in {float(np.fmin.reduce(values)), float(np.fmax.reduce(values))}:
            if _suspect(values, extreme):
                doubtful.setdefault(extreme, []).append(names[i])
    reading.notes += [
        f"{code:.10g} is read as missing in {listed(found, 5)}." for code, found in known.items()
    ]
    reading.notes += [
        Warn(
            f"{code:.10g} lies far from the other values of {listed(found, 5)}, and looks like a code for a "
            f"missing value. If so, set `missing: [{code:.10g}]` for the file, and if not, `missing: []`."
        )
        for code, found in doubtful.items()
    ]
    return matrix


def jump_notes(matrix: Floats, names: Sequence[str], places: Sequence[str]) -> list[str]:
    """A smooth series that jumps a thousandfold has changed its unit, or lost a mark for thousands."""
    with np.errstate(all="ignore"):
        ratios = matrix[1:] / matrix[:-1]
        ratios = np.maximum(ratios, 1 / ratios)
    jumps, rough = (ratios > 500) & (ratios < 2000), (ratios < 0) | (ratios > 2)
    found = np.flatnonzero(jumps.any(axis=0) & ~(rough & ~jumps).any(axis=0)).tolist()
    if not found:
        return []
    row = int(jumps[:, found[0]].argmax())
    before, after = matrix[row : row + 2, found[0]]
    note = (
        f"{listed([names[i] for i in found], 5)} may mix units, or have lost a mark for thousands: "
        f"{names[found[0]]} goes from {before:g} to {after:g} at {places[row + 1]}. Check the file."
    )
    return [Warn(note)]
