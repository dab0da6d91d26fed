"""Uncertainty indexes and the identification of uncertainty shocks."""
