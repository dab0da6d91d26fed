"""What the solver takes, E_t f(y(+1), y, y(-1), u) = 0, and the three ways in which it can fail."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from uncertainty_shocks.core.errors import InputError

Values = Mapping[str, float]
DATED_NAME = re.compile(r"\b([A-Za-z]\w*)(?:\(([+-]\d+)\))?")
FUNCTIONS = ("exp", "log")


class Unsolvable(InputError):
    outcome = ""

    def __init__(self, reason: str) -> None:
        super().__init__(f"The calibration has {self.outcome}: {reason}.")


class NoSteadyState(Unsolvable):
    outcome = "no steady state"


class NoStableSolution(Unsolvable):
    outcome = "no stable solution"


class ManySolutions(Unsolvable):
    outcome = "many solutions"


@dataclass(frozen=True)
class System:
    """Equations as text, each of which holds in expectation. Shocks are independent standard normals.

    `x(+1)` is next period's x and `x(-1)` last period's. Any name that is not declared is a parameter.
    """

    equations: tuple[str, ...]
    variables: tuple[str, ...]
    shocks: tuple[str, ...]
    in_levels: tuple[str, ...] = ()  # the other variables are expanded in logs
    shorthands: tuple[str, ...] = ()  # each as "name = expression"

    def __post_init__(self) -> None:
        if len(self.equations) != len(self.variables):
            raise ValueError(f"{len(self.equations)} equations for {len(self.variables)} variables")

    def residuals(self, spell: Callable[[str, int], str]) -> list[str]:
        """Each left side less its right, with shorthands written out and names as `spell(name, date)`."""
        shorthands = {name.strip(): text for name, text in (line.split("=") for line in self.shorthands)}

        def written_out(text: str, shift: int) -> str:
            def replace(match: re.Match[str]) -> str:
                name, date = match[1], shift + int(match[2] or 0)
                if name in FUNCTIONS:
                    return match[0]
                if name in shorthands:
                    return f"({written_out(shorthands[name], date)})"
                if name not in self.variables + self.shocks:
                    return spell(name, 0)
                if abs(date) > (name in self.variables):
                    raise ValueError(f"{name} cannot be dated {date:+d}, in: {text}")
                return spell(name, date)

            return DATED_NAME.sub(replace, text)

        return [written_out("({}) - ({})".format(*line.split("=")), 0) for line in self.equations]
