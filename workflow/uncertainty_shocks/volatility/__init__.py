"""The univariate stochastic volatility model."""
