from collections.abc import Iterator

from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.report.scorecard import Score, collected


def scores(study: Study) -> list[Score]:
    return collected(study, _production)


def _production(study: Study) -> Iterator[Score]:
    rows = study.table("bloom_events", "responses").query(
        "shock == 'Volatility' and variable == 'Production'"
    )
    path = rows.set_index("horizon")["estimate"]
    later = path.loc[path.idxmin() :]
    yield Score("Trough of production, in percent", path.min())
    yield Score("Production reaches its trough within 4 months", path.idxmin() <= 4)
    yield Score("First month of production above its trend", later[later > 0].index.min())
    yield Score("Production overshoots", (rows["lower_68"] > 0).loc[rows["horizon"] > path.idxmin()].any())
