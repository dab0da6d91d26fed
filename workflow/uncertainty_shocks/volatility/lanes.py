"""The earlier name of vectors/lanes.py."""

from uncertainty_shocks.vectors.lanes import *  # noqa: F403
