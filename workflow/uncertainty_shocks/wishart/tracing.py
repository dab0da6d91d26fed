"""The earlier name of vectors/tracing.py."""

from uncertainty_shocks.vectors.tracing import *  # noqa: F403
