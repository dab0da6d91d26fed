"""Principal components of a panel, and how many to keep."""

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats


def standardise(panel: Floats, rows: Flags | slice = slice(None)) -> Floats:
    """Give each column mean 0 and variance 1 over `rows`."""
    return (panel - panel[rows].mean(axis=0)) / panel[rows].std(axis=0, ddof=1)


def _smaller_gram(panel: Floats) -> Floats:
    return panel.T @ panel if panel.shape[1] <= panel.shape[0] else panel @ panel.T


def principal_components(panel: Floats, count: int) -> tuple[Floats, Floats]:
    """Factors F = Z V / √N, (T, count), and loadings √N V, (N, count), of a centred (T, N) panel Z.

    V holds the leading eigenvectors of Z′Z, each signed so that its largest entry is positive.
    """
    n_series = panel.shape[1]
    vectors = np.linalg.eigh(_smaller_gram(panel))[1][:, ::-1][:, :count]
    if len(vectors) != n_series:
        vectors = panel.T @ vectors
        vectors /= np.linalg.norm(vectors, axis=0)
    vectors = vectors * np.sign(vectors[np.abs(vectors).argmax(axis=0), np.arange(count)])
    return panel @ vectors / np.sqrt(n_series), vectors * np.sqrt(n_series)


def count_factors(panel: Floats, most: int) -> int:
    """The k ≥ 1 that minimises Bai and Ng's IC_p2 = ln(Σ_{j>k} d_j / NT) + k (N + T) / NT · ln min(N, T)."""
    n_periods, n_series = panel.shape
    values = np.linalg.eigvalsh(_smaller_gram(panel))[::-1]
    # The criterion runs to −∞ as k nears the rank, so small panels are held well below it.
    rank = int((values > 1e-10 * values[0]).sum())
    counts = np.arange(1, max(1, min(most, rank // 3)) + 1)
    if len(counts) == 1:
        return 1
    unexplained = (values.sum() - np.cumsum(values)[counts - 1]) / panel.size
    penalty = counts * (n_series + n_periods) / panel.size * np.log(min(panel.shape))
    return int(counts[np.argmin(np.log(unexplained) + penalty)])
