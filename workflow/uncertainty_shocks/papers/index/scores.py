from collections.abc import Iterator

import numpy as np

from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.papers.index.published import PUBLISHED, beside_published, one_month
from uncertainty_shocks.papers.index.vars import MEASURES, variance_shares
from uncertainty_shocks.report.scorecard import Score, collected


def scores(study: Study) -> list[Score]:
    return collected(study, _correlations, _authors_panel, _table_3)


def _correlations(study: Study) -> Iterator[Score]:
    for name in PUBLISHED:
        if "published" in (table := beside_published(study, name)):
            yield Score(
                f"Correlation of the {name} index with the published one",
                table["built"].corr(table["published"]),
            )


def _authors_panel(study: Study) -> Iterator[Score]:
    index, errors, theirs = (
        one_month(study, "jln2015"),
        study.index("jln2015", "errors"),
        study.source("jln_errors"),
    )
    yield Score("Number of factors", errors.attrs["factors"])
    scaled = (index - index.mean()) / index.std(ddof=0)
    yield Score("Table 1: skewness of U(1)", (scaled**3).mean())
    yield Score("Table 1: kurtosis of U(1)", (scaled**4).mean())
    yield Score("Table 1: first autocorrelation of U(1)", index.autocorr())
    if errors.index.equals(theirs.index) and len(errors.attrs["groups"]) == theirs.shape[1]:
        gap = np.abs(errors.to_numpy()[:, : theirs.shape[1]] - theirs.to_numpy()).max()
        yield Score("Largest gap to the authors' forecast errors", gap)
    series = study.index("jln2015", "series")
    variances = (series["uncertainty"] ** 2).groupby([series["horizon"], series["date"]]).mean()
    for column, published in study.source("jln_variances").to_timestamp().items():
        if (horizon := int(column[1:])) in variances:
            gap = (variances[horizon] / published - 1).abs().max()
            yield Score(f"Largest relative gap to the authors' mean variance, h = {horizon}", gap)


def _table_3(study: Study) -> Iterator[Score]:
    for key, label in MEASURES.items():
        for row in variance_shares(study, "var11", key).query("k <= 12").itertuples():
            yield Score(
                f"Table 3, {label}: {row.shock} shock's share of {row.variable}, k = {row.k}", row.share
            )
