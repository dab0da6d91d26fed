"""The stored results that a drawing or scoring job may read."""

from typing import Any

import pandas as pd

from uncertainty_shocks.core.jobs import Job
from uncertainty_shocks.core.notes import prefixed, ranked
from uncertainty_shocks.core.tables import read_table
from uncertainty_shocks.data.series import series_table
from uncertainty_shocks.data.stored import stored_sources
from uncertainty_shocks.figures.diagnostics import DESCRIBING_TABLES, describe


class Missing(LookupError):
    """A model, index or series that this run did not build."""


class Study:
    """Remembers the notes of the tables that it hands out, so that each exhibit carries its own."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._tables: dict[str, pd.DataFrame] = {}
        self._read: dict[str, list[str]] = {}
        self.us_data: bool = job.params.get("us_data", True)

    def _cached(self, label: str) -> pd.DataFrame:
        if label not in self._job.inputs:
            raise Missing(label)
        if label not in self._tables:
            self._tables[label] = read_table(self._job.inputs[label])
        return self._tables[label]

    def _stored(self, kind: str, name: str, table: str) -> pd.DataFrame:
        stored = self._cached(f"{kind}/{name}/{table}")
        self._read.setdefault(name, []).extend(stored.attrs.get("notes", []))
        return stored.copy()

    def table(self, model: str, table: str) -> pd.DataFrame:
        return self._stored("model", model, table)

    def index(self, name: str, table: str = "index") -> pd.DataFrame:
        return self._stored("index", name, table)

    def has(self, name: str) -> bool:
        """Whether this model, index or plain series is there."""
        stored = any(label.split("/")[:2] in (["model", name], ["index", name]) for label in self._job.inputs)
        return stored or name in self._job.params.get("series", {})

    def has_table(self, model: str, table: str) -> bool:
        return f"model/{model}/{table}" in self._job.inputs

    def options(self, model: str) -> dict[str, Any]:
        if not self.has(model):
            raise Missing(model)
        return self._resolved(model)

    def _resolved(self, model: str) -> dict[str, Any]:
        """With `lags` as the number that was chosen, and `level` as the widest."""
        options = dict(self._job.params.get("options", {}).get(model, {}))
        if isinstance(options.get("lags"), str):
            options["lags"] = int(self._cached(f"model/{model}/lag_selection").query("chosen")["lags"].item())
        if isinstance(options.get("level"), list):
            options["level"] = max(options["level"])
        return options

    def period(self, model: str) -> str:
        """The unit of a model's horizons, for an axis. A model without data is quarterly."""
        stored = self.has_table(model, "data")
        return "Months" if stored and self.table(model, "data").index.freqstr[0] == "M" else "Quarters"

    def series(self, name: str) -> pd.Series:
        """A monthly series that the paper's config lists under `series`."""
        if name not in self._job.params["series"]:
            raise Missing(name)
        return series_table(stored_sources(self._job), {name: self._job.params["series"][name]})[name]

    def source(self, name: str) -> pd.DataFrame:
        """A source that the paper's config lists under `sources`."""
        if f"source/{name}" not in self._job.inputs:
            raise Missing(name)
        return read_table(self._job.inputs[f"source/{name}"])

    def diagnostics(self) -> list[str]:
        """A line for each model and index that was read since `take_notes`."""
        lines = []
        for name in self._read:
            labels = [
                f"{kind}/{name}/{table}" for kind, tables in DESCRIBING_TABLES.items() for table in tables
            ]
            tables = {
                label.split("/")[2]: self._cached(label) for label in labels if label in self._job.inputs
            }
            if facts := describe(tables, self._resolved(name)):
                lines.append(f"{name}: {facts}.")
        return lines

    def take_notes(self) -> list[str]:
        """The notes of all that was read since the last call. One that not all share names its models."""
        read, self._read = self._read, {}
        notes = []
        for note in dict.fromkeys(note for notes in read.values() for note in notes):
            owners = [name for name in read if note in read[name]]
            notes.append(note if len(owners) == len(read) else prefixed(", ".join(owners), note))
        return ranked(notes)
