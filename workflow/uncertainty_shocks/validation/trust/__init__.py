"""Which method to trust: every method on samples from every paper's model."""
