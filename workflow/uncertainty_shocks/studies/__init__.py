"""The exhibits of our own studies, which are no paper's: the comparison and the validation."""
