"""Jurado, Ludvigson and Ng (2015)."""
