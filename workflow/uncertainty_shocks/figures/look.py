"""The user's choices for figures: the config key `figures`, with the units that the recipes tell."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from uncertainty_shocks.core.errors import InputError, suggest

OWN_UNITS = "Own units"


@dataclass(frozen=True)
class Look:
    labels: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    shocks: Sequence[str] = ()
    variables: Sequence[str] = ()
    size: Sequence[float] = ()  # in inches: the width, and perhaps the height
    recessions: bool | Sequence[Sequence[str]] | None = None
    style: str | None = None

    def label(self, name: str) -> str:
        return self.labels.get(name, name)

    def unit(self, name: str) -> str:
        return self.units.get(name, OWN_UNITS)

    def chosen(self, kind: str, names: Iterable[str], strict: bool = True) -> list[str]:
        """The `shocks` or `variables` to draw, in the user's order. By default all of `names`."""
        names, wanted = list(dict.fromkeys(names)), getattr(self, kind)
        for name in (name for name in wanted if strict and name not in names):
            raise InputError(f"{kind}: there is no '{name}' to draw. {suggest(name, names)}")
        return [name for name in wanted if name in names] or names


def wrapped(text: str, characters: float) -> str:
    return "\n".join(textwrap.fill(line, max(int(characters), 8)) for line in text.split("\n"))
