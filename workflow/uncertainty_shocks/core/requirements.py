"""What a model's options must meet beyond their schema, in a config and in a notebook alike."""

from collections.abc import Mapping
from typing import Any

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.methods import Method

MOST_VARIABLES = 20
# In single precision, and with a copy to sort, these stay within 2 GB.
MOST_NUMBERS_STORED = 190_000_000
IDLE_EXTERNAL = "`external` does nothing by itself. Name the series under `exogenous`, or remove it."
# An option does nothing unless this other one has this value, or is set at all.
NEEDS = {"exogenous_lags": ("exogenous", None), "minnesota": ("prior", "minnesota")}


def refuse_meaningless(method: Method, given: Mapping[str, Any], where: str = "") -> None:
    """Before the schema's check, which would call these keys unknown. `where` is empty or ends in a point."""
    for key, value in given.items():
        for spelt in () if value is None else (key, f"{key}: {value}"):
            if spelt in method.refuses:
                raise InputError(f"{where}{key}: {method.name} takes no `{spelt}`. {method.refuses[spelt]}")


def require_sound(method: Method, options: Mapping[str, Any], n_variables: int, where: str = "") -> None:
    if n_variables > MOST_VARIABLES:
        raise InputError(f"A model takes at most {MOST_VARIABLES} variables, and this has {n_variables}.")
    for key, (other, value) in (NEEDS | method.needs).items():
        # A zero or `false` that is the default asks for nothing.
        asked = key in options and options[key] != method.schema["properties"][key].get("default")
        if asked and not (options.get(other) if value is None else options.get(other) == value):
            wanted = other if value is None else f"{other}: {str(value).lower()}"
            raise InputError(f"{where}{key} does nothing without `{wanted}`. Set that, or remove it.")
    for name, size in options.get("shock_size", {}).items():
        if size == 0:
            raise InputError(f"{where}shock_size.{name} cannot be 0.")
    for work in method.work.values():
        each = work.responses_stored * n_variables**2 * (options.get("horizon", 0) + 1)
        if work.count_in(options) * each > MOST_NUMBERS_STORED:
            raise InputError(
                f"{where}{work.count}: {work.count_in(options):,} are too many to hold in memory. With these "
                f"variables and this horizon the limit is {MOST_NUMBERS_STORED // each:,}."
            )
