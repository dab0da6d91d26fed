"""The earlier name of vectors/loops.py."""

from uncertainty_shocks.vectors.loops import *  # noqa: F403
