"""The old path of `studies.compare`."""

from uncertainty_shocks.core.moved import moved_package

moved_package(__name__, "uncertainty_shocks.studies.compare")
