"""What the user says of a file, and what the reader has decided by itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from uncertainty_shocks.core.errors import InputError


class NoTable(InputError):
    """A sheet without dates, such as one of notes."""


class OtherFrequency(InputError):
    """A sound table of years or days, or not of the frequency that is asked for."""


@dataclass
class Reading:
    """The keys under `files`: see docs/files.md."""

    average: bool = False
    decimal: str | None = None
    day_first: bool | None = None
    missing: Sequence[float | str] | None = None
    frequency: str | None = None
    select: Mapping[str, object] = field(default_factory=dict)
    table: int | None = None
    timezone: str | None = None
    sheet_name: str | None = None
    unfolded: bool = False  # whether the sheet was one series, with years down and months across
    notes: list[str] = field(default_factory=list)
