"""Carriero, Clark and Marcellino (2019), "Endogenous Uncertainty"."""
