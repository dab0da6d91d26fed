"""The bands of the responses, the impact matrix and the variance shares, from the stored responses."""

import numpy as np

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.var.bands import percentile_band, simultaneous_band, thin_band_notes
from uncertainty_shocks.var.dynamics import variance_shares


def bands_of(model: Model, draws: Floats | None) -> tuple[dict[str, Arrays], list[str]]:
    """Columns by table, and notes. `draws` (replication, horizon, variable, shock) are cumulated already."""
    bands: dict[str, Arrays] = {"responses": {}, "parameters": {}, "variance_shares": {}}
    if draws is None:
        return bands, []
    notes: list[str] = []
    if not (sound := np.isfinite(draws[:, -1]).all(axis=(1, 2))).all():
        note = f"{(~sound).sum():,} of {len(draws):,} replications overflowed, and are left out of the bands."
        notes.append(Warn(f"{note} Difference the variables that explode."))
        draws = draws[sound]
    if not len(draws):
        return bands, notes
    # One variable at a time, to bound the memory.
    factors = model.sizes(draws[:, :1])
    parts = [_of_variable(model, name, draws[:, :, [i]], factors) for i, name in enumerate(model.names)]
    for table in parts[0]:
        bands[table] = {
            key: np.concatenate([part[table][key] for part in parts], axis=1) for key in parts[0][table]
        }
    bands["parameters"] = {"se": draws[:, 0].std(axis=0)} | percentile_band(
        draws[:, 0], draws[:, 0], model.levels
    )
    return bands, notes + thin_band_notes(len(draws), model.options["level"])


def _of_variable(model: Model, name: str, draws: Floats, factors: Floats) -> dict[str, Arrays]:
    sized = draws * factors
    responses = percentile_band(sized, sized, model.levels)
    if model.options.get("simultaneous"):
        responses |= simultaneous_band(sized, model.options["level"])
    plain = np.diff(draws, axis=1, prepend=0) if name in model.options["cumulate"] else draws
    shares = variance_shares(plain.astype(float))
    return {"responses": responses, "variance_shares": percentile_band(shares, shares, model.levels)}
