"""Checks that drive the methods' own code on simulated data."""
