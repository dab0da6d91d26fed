"""Each paper's own layouts (exhibits.py) and the numbers to compare with its printed ones (scores.py)."""
