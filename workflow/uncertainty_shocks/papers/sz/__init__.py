"""Shin and Zhong (2016)."""
