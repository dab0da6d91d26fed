"""Figures and tables, drawn from stored results. Nothing here estimates."""
