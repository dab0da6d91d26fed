"""One file for each way in which publishers lay out a table. data/layout.py applies them in turn."""
