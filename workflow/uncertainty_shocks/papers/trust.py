"""The old path of `studies.trust`."""

from uncertainty_shocks.core.moved import moved_package

moved_package(__name__, "uncertainty_shocks.studies.trust")
