"""Random streams and convergence diagnostics."""
