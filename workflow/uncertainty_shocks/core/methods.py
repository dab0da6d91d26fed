"""What a method declares in its schema.yaml. Reading it imports none of the method's code."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from uncertainty_shocks.core.home import PACKAGE
from uncertainty_shocks.core.schema import Schema, load_yaml

STANDARD_TABLES = ("responses", "parameters", "tests")
# What a method gets by listing `lags` among its shared options.
VAR_OPTIONS = ("most_lags", "trend", "seasonal", "dummies", "exogenous", "exogenous_lags", "forecast")
VAR_TABLES = ("stability", "coefficients", "roots", "forecasts")  # unless it says `is_var: false`


@dataclass(frozen=True)
class Work:
    """Numbered replications or chains, which the function of the same name in steps.py runs in chunks."""

    count: str  # the option that says how many
    per_chunk: int | dict[str | int, int]  # one number, or one for each effort or each count of variables
    ignores: list[str] = field(default_factory=list)  # options that cannot change a replication
    needs: list[str] = field(default_factory=list)  # earlier work that it reads
    responses_stored: int = 0  # arrays (horizon, variable, shock) that each replication keeps
    only_with: tuple[str, Any] | None = None  # the option and value without which there is none of it
    usual_count: int = 0  # where the count has no default, since it is refused without that option

    def count_in(self, options: Mapping[str, Any]) -> int:
        if self.only_with and options.get(self.only_with[0]) != self.only_with[1]:
            return 0
        return int(options.get(self.count, self.usual_count))

    def chunk_size(self, effort: str, n_variables: int) -> int:
        if isinstance(self.per_chunk, int):
            return self.per_chunk
        return self.per_chunk.get(effort) or self.per_chunk.get(n_variables) or min(self.per_chunk.values())


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    schema: Schema
    tables: list[str]
    figures: list[str]
    shown_tables: dict[str, str]  # captions by table
    work: dict[str, Work]
    takes_data: bool
    refuses: dict[str, str] = field(default_factory=dict)  # by `key` or `key: value`, the reason
    needs: dict[str, tuple[str, Any]] = field(default_factory=dict)  # the key and value that an option needs
    keeps_idle_external: bool = False  # series for constraints or tests that a config may switch off
    cells_per_job: int = 1  # of a grid

    @property
    def steps(self) -> str:
        return f"{PACKAGE.name}.{self.name}.steps"


@cache
def method_named(name: str) -> Method:
    declared: dict[str, Any] = load_yaml(PACKAGE / name / "schema.yaml")
    shared = load_yaml(PACKAGE / "core" / "options.yaml")
    names = declared.get("shared", [])
    options = {key: shared[key] for key in [*names, *VAR_OPTIONS * ("lags" in names)]}
    options |= {key: options.get(key, {}) | own for key, own in declared["options"].items()}
    is_var = declared.get("is_var", "lags" in options)
    return Method(
        name=name,
        title=declared["title"],
        schema={"type": "object", "additionalProperties": False, "properties": options}
        | {"required": declared.get("required", [])},
        tables=[
            *STANDARD_TABLES,
            *declared.get("tables", []),
            *["lag_selection"] * ("lags" in options),
            *VAR_TABLES * is_var,
        ],
        figures=declared.get("figures", ["responses"]),
        shown_tables=declared.get("shown_tables", {}),
        work={key: Work(**work) for key, work in declared.get("work", {}).items()},
        takes_data=declared.get("takes_data", True),
        refuses=declared.get("refuses", {}),
        needs=declared.get("needs", {}),
        keeps_idle_external=declared.get("keeps_idle_external", False),
        cells_per_job=declared.get("cells_per_job", 1),
    )
