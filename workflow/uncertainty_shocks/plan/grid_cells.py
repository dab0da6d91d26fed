"""The cells of a grid: which combinations it takes, and the checked model of each."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product

from uncertainty_shocks.core.errors import InputError, listed, suggest
from uncertainty_shocks.core.files import digest
from uncertainty_shocks.plan.config import Config, Settings
from uncertainty_shocks.plan.graph import Graph
from uncertainty_shocks.plan.grid_changes import changed
from uncertainty_shocks.plan.grid_choices import Choice, Label, label_of
from uncertainty_shocks.plan.model_data import data_request
from uncertainty_shocks.plan.models import checked_entry
from uncertainty_shocks.plan.recipes import NotPlanned, Unavailable

MOST_CELLS = 5000
Choices = Mapping[str, list[Choice]]


@dataclass(frozen=True)
class Cell:
    labels: dict[str, Label]
    config: Config = field(default_factory=dict)
    work: Config = field(default_factory=dict)  # for estimation/cells.py; empty if it cannot be estimated
    inputs: dict[str, str] = field(default_factory=dict)
    identity: str = ""  # cells with the same are estimated once
    status: str = "ok"
    reason: str = ""
    dropped: list[str] = field(default_factory=list)


@dataclass
class CellPlanner:
    graph: Graph
    settings: Settings
    grid: Config
    where: str
    shock: str | None = None  # for a method that needs one

    def cell(self, chosen: Mapping[str, Choice]) -> Cell:
        cell = Cell({key: choice.label for key, choice in chosen.items()})
        try:
            return self._checked(cell, _joined(chosen))
        except Unavailable as reason:
            return replace(cell, status="unavailable", reason=f"{reason}.")
        except NotPlanned as other:
            return replace(cell, status="unavailable", reason=f"the model {other.model} is not built.")
        except InputError as error:
            return replace(cell, status="failed", reason=str(error))

    def _checked(self, cell: Cell, changes: Config) -> Cell:
        name, entry, dropped = changed(self.settings, self.grid["model"], changes, self.shock, "the cell")
        method, config = checked_entry(self.settings, entry, name)
        if not method.takes_data:
            raise InputError(f"the method {method.name} takes no data, and so has no place in a grid.")
        data = data_request(self.graph, self.settings, name, method, config)
        options = {key: value for key, value in config.items() if key in method.schema["properties"]}
        if options.get("when_empty") == "error":  # an empty set is one of a grid's results
            options["when_empty"] = "report"
        model = {"name": name, "seed": self.settings.seed, "method": method.name, "options": options}
        work: Config = {"model": model | {"unavailable": data.unavailable}, "data": data.params}
        work |= {"sources": [label.removeprefix("source/") for label in data.inputs]}
        return replace(
            cell, config=config, work=work, inputs=data.inputs, identity=digest(work), dropped=dropped
        )

    def cells(self, choices: Choices) -> list[Cell]:
        singly = self.singly(choices)
        crossed = {key: values for key, values in choices.items() if key not in singly}
        count = math.prod(map(len, crossed.values())) * (1 + sum(len(choices[key]) for key in singly))
        if count > MOST_CELLS:
            raise InputError(
                f"{self.where} has {count:,} cells, and the limit is {MOST_CELLS:,}. "
                "Take fewer values, or set `one_at_a_time: true`."
            )
        cells = [
            replace(cell, labels={key: cell.labels[key] for key in choices})
            for combination in product(*crossed.values())
            for cell in self._around(dict(zip(crossed, combination)), {key: choices[key] for key in singly})
        ]
        cells = self._without_skipped(cells)
        self._refuse_faulty_values(cells)
        return cells

    def singly(self, choices: Choices) -> list[str]:
        """The keys that change one at a time. The others are crossed with them and with each other."""
        given = self.grid["one_at_a_time"]
        keys = list(choices) * given if isinstance(given, bool) else list(dict.fromkeys(given))
        for key in (key for key in keys if key not in choices):
            raise InputError(f"{self.where}.one_at_a_time: `vary` has no '{key}'. {suggest(key, choices)}")
        return keys

    def _around(self, fixed: dict[str, Choice], singly: Choices) -> Iterator[Cell]:
        """The cell with only the `fixed` choices, and then each further choice that changes it."""
        centre = self.cell(fixed)
        others = [(key, self.cell(fixed | {key: choice})) for key in singly for choice in singly[key]]
        same = [(key, cell) for key, cell in others if cell.identity == centre.identity != ""]
        at_rest = {key: _label_at_rest(centre.config, key) for key in singly}
        at_rest |= {key: cell.labels[key] for key, cell in reversed(same)}
        for cell in centre, *(cell for key, cell in others if (key, cell) not in same):
            yield replace(cell, labels=at_rest | cell.labels)

    def _without_skipped(self, cells: list[Cell]) -> list[Cell]:
        known = {key: list(dict.fromkeys(str(cell.labels[key]) for cell in cells)) for key in cells[0].labels}
        for entry in self.grid["skip"]:
            for key, labels in entry.items():
                if key not in known:
                    raise InputError(f"{self.where}.skip: `vary` has no '{key}'. {suggest(key, known)}")
                for label in (label for label in labels if str(label) not in known[key]):
                    raise InputError(
                        f"{self.where}.skip: {key} has no '{label}'. {suggest(label, known[key])}"
                    )
            cells = [
                cell
                for cell in cells
                if not all(str(cell.labels[key]) in map(str, labels) for key, labels in entry.items())
            ]
        if not cells:
            raise InputError(f"{self.where}.skip leaves no cell.")
        return cells

    def _refuse_faulty_values(self, cells: list[Cell]) -> None:
        """A value that spoils every cell which has it is a slip in the config, and no bad combination."""
        sound = {item for cell in cells if cell.status != "failed" for item in cell.labels.items()}
        for cell in cells:
            if faulty := [
                f"{key}: {label}" for key, label in cell.labels.items() if (key, label) not in sound
            ]:
                raise InputError(
                    f"{self.where}.vary, with {listed(faulty)}. No such cell can run: {cell.reason}"
                )


def _joined(chosen: Mapping[str, Choice]) -> Config:
    changes: Config = {}
    for choice in chosen.values():
        for path, value in choice.changes.items():
            if changes.setdefault(path, value) != value:
                raise InputError(f"two of the cell's choices set `{path}`.")
    return changes


def _label_at_rest(config: Config, key: str) -> Label:
    value = config.get(key)
    is_plain = isinstance(value, (str, int, float)) or (key == "sample" and value)
    return label_of(key, value) if is_plain else "base"
