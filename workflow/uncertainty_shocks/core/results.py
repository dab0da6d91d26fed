"""What a method returns, and the columns that all methods share."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from uncertainty_shocks.core.notes import ranked, warnings_among

NUMBER, TEXT = "float64", "str"
COLUMNS = {
    "responses": {"shock": TEXT, "variable": TEXT, "horizon": "int64", "regime": "Int64", "moment": TEXT}
    | dict.fromkeys(["estimate", "lower", "upper", "set_lower", "set_upper"], NUMBER),
    "variance_shares": {"shock": TEXT, "variable": TEXT, "horizon": "int64", "regime": "Int64"}
    | dict.fromkeys(["estimate", "set_lower", "set_upper"], NUMBER),
    "shocks": {"date": "datetime64[us]", "shock": TEXT}
    | dict.fromkeys(["estimate", "set_lower", "set_upper"], NUMBER),
    "history": {"date": "datetime64[us]", "shock": TEXT, "variable": TEXT}
    | dict.fromkeys(["estimate", "set_lower", "set_upper"], NUMBER),
    "parameters": {"parameter": TEXT}
    | dict.fromkeys(["estimate", "se", "lower", "upper", "rhat", "ess"], NUMBER),
    "coefficients": {"equation": TEXT, "regressor": TEXT, "lag": "Int64", "regime": "Int64"}
    | dict.fromkeys(["estimate", "se"], NUMBER),
    "roots": {"regime": "Int64"} | dict.fromkeys(["modulus", "real", "imaginary"], NUMBER),
    "forecasts": {"date": "datetime64[us]", "variable": TEXT}
    | dict.fromkeys(["estimate", "lower", "upper", "se"], NUMBER),
    "lag_selection": {"lags": "int64"} | dict.fromkeys(["aic", "bic", "hq"], NUMBER) | {"chosen": "bool"},
    "prior": {"quantity": TEXT, "value": NUMBER},
    "tests": {"test": TEXT, "statistic": NUMBER, "df": "Int64", "p_value": NUMBER},
}


@dataclass
class Result:
    """Tables by name, as they are stored, and the notes that qualify them."""

    tables: dict[str, pd.DataFrame]
    notes: list[str] = field(default_factory=list)
    only_on: dict[str, list[str]] = field(default_factory=dict)  # notes that concern some tables only: which

    def __post_init__(self) -> None:
        self.notes = ranked(self.notes)

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name]

    @property
    def warnings(self) -> list[str]:
        """The notes which say that a number may be wrong."""
        return warnings_among(self.notes)


def conform(name: str, frame: pd.DataFrame | None = None) -> pd.DataFrame:
    """Put the shared columns of table `name` first, with nulls in those that do not apply."""
    frame = pd.DataFrame() if frame is None else frame
    shared = COLUMNS[name]
    return frame.reindex(columns=[*shared, *(c for c in frame.columns if c not in shared)]).astype(shared)


def long_table(axes: dict[str, Sequence[object] | pd.Index], **values: ArrayLike) -> pd.DataFrame:
    """One row per cell of arrays whose dimensions are `axes`, in that order."""
    frame = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    shape = [len(labels) for labels in axes.values()]
    return frame.assign(**{name: np.broadcast_to(array, shape).ravel() for name, array in values.items()})
