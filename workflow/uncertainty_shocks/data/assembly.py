"""A model's data from its sources, with the notes that qualify them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from uncertainty_shocks.data.mismatch import mismatch_notes
from uncertainty_shocks.data.series import event_notes, model_sample, panel_recipes, source_notes


class Assembled(NamedTuple):
    data: pd.DataFrame
    external: pd.DataFrame
    notes: list[str]
    inherited: list[str]  # the sources' own notes


def assembled(sources: Mapping[str, pd.DataFrame], params: Mapping[str, Any]) -> Assembled:
    """`params` come from plan/model_data.py."""
    outside = params["external"] | panel_recipes(sources, params["panels"])
    keys = {key: params[key] for key in ("sample", "frequency", "exclude", "exogenous", "partial")}
    data, external = model_sample(sources, params["variables"], outside, **keys)
    recipes = [*params["variables"].values(), *params["external"].values()]
    notes = (
        params["stand_ins"] + source_notes(sources, recipes, data.index) + event_notes(recipes, data.index)
    )
    for name, index in params.get("indexes", {}).items():
        notes += mismatch_notes(data.index, params["exclude"], name, **index)
    inherited = [note for source in sources.values() for note in source.attrs.get("notes", [])]
    return Assembled(data, external, notes, inherited)
