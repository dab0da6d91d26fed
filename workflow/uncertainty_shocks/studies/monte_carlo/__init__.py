"""The Monte Carlo study of Carriero, Clark and Marcellino (2019), section 4.2."""
