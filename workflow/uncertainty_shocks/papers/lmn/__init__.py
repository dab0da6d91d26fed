"""Ludvigson, Ma and Ng (2019)."""
