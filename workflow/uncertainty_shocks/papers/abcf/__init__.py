"""Angelini, Bacchiocchi, Caggiano and Fanelli (2019), Uncertainty across volatility regimes."""
