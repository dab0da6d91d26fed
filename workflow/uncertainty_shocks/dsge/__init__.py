"""A calibrated model with banks and volatility shocks, solved by third-order perturbation with pruning."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from uncertainty_shocks.core.results import Result


def dsge(calibration: Mapping[str, float] | None = None, **options: Any) -> "Result":
    """Responses to the volatility shocks, with `calibration` changing some of Shin and Zhong's values.

    `options` are the method's other config keys: `horizon`, `spread_horizon`, `sweep` and `sweep_points`.
    """
    # The solver serves other models too, and needs no pandas.
    from uncertainty_shocks.estimation.notebook import estimate

    return estimate("dsge", None, {"calibration": dict(calibration or {}), **options}, name="dsge", seed=0)
