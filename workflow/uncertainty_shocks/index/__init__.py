"""The uncertainty index of Jurado, Ludvigson and Ng (2015)."""

from uncertainty_shocks.index.notebook import uncertainty_index

__all__ = ["uncertainty_index"]
