"""The numbers and claims of SZ's section 4, which has no tables.

An effect lasts as long as its 80% band leaves out zero, as the paper says of production. Claims about a whole
path look at the first three years.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from uncertainty_shocks.figures.study import Missing, Study
from uncertainty_shocks.papers.sz.selections import BASE, FINANCIAL, PLAIN, responses_to, sign_restricted
from uncertainty_shocks.papers.sz.structural_scores import structural_scores
from uncertainty_shocks.report.scorecard import Score, collected

LAST_HORIZON, RESTRICTED_MONTHS, HALF_A_YEAR, YEAR = 36, 4, 6, 12
VARIABLES = ("IP", "CPI", "FFR", "EBP")


def scores(study: Study) -> list[Score]:
    parts = _variances, _plain, _financial, _macro_factor, _vxo, _link, _later_sample, _proxy_signs
    return collected(study, *parts) + structural_scores(study)


def _path(rows: pd.DataFrame, variable: str) -> pd.DataFrame:
    path = rows[rows["variable"] == variable].set_index("horizon")
    if LAST_HORIZON not in path.index or path["lower"].isna().any():
        raise Missing(variable)
    return path


def _months(path: pd.DataFrame, sign: int = 1) -> int:
    """The length of the first spell in which the band lies on this side of zero."""
    clear = (path["lower"] > 0 if sign > 0 else path["upper"] < 0).to_numpy()
    return int(np.append(clear[clear.argmax() :], False).argmin())


def _includes_zero(path: pd.DataFrame, first: int = 0) -> bool:
    return bool(((path["lower"] <= 0) & (path["upper"] >= 0)).loc[first:LAST_HORIZON].all())


def _inside(path: pd.DataFrame, other: pd.DataFrame) -> bool:
    early = other.loc[:LAST_HORIZON]
    return bool(path["estimate"].loc[:LAST_HORIZON].between(early["lower"], early["upper"]).all())


def _falls(path: pd.DataFrame) -> bool:
    return bool(path["estimate"].loc[:YEAR].mean() < 0)


def _extreme(item: str, path: pd.DataFrame, sign: int) -> Score:
    row = path.loc[(sign * path["estimate"].loc[:LAST_HORIZON]).idxmax()]
    return Score(item, row["estimate"], row.get("error", 0.0))


def _variances(study: Study) -> Iterator[Score]:
    rows = responses_to(study, BASE, PLAIN, "variance")
    months = pd.Series({name: _months(_path(rows, name)) for name in VARIABLES})
    for name in VARIABLES:
        yield Score(f"Figure 2: months for which the variance of {name} is raised", months[name])
    yield Score("Figure 2: the variance of IP persists longest", months["IP"] > months.drop("IP").max())
    yield Score("Figure 2: the variance of FFR falls back first", months["FFR"] < months.drop("FFR").min())
    other = responses_to(study, BASE, FINANCIAL, "variance")
    yield Score(
        "Footnote 8: the variances' medians under A_uf lie in the bands under A_u",
        all(_inside(_path(other, name), _path(rows, name)) for name in VARIABLES),
    )


def _plain(study: Study) -> Iterator[Score]:
    rows = responses_to(study, BASE, PLAIN)
    production = _path(rows, "IP")
    yield _extreme("Figure 3: trough of IP", production, -1)
    yield Score(
        "Figure 3: no clear effect on IP after half a year", _includes_zero(production, HALF_A_YEAR + 1)
    )
    for name in VARIABLES[1:]:
        yield Score(f"Figure 3: no clear effect on {name}", _includes_zero(_path(rows, name)))


def _financial(study: Study) -> Iterator[Score]:
    rows = responses_to(study, BASE, FINANCIAL)
    production, premium = _path(rows, "IP"), _path(rows, "EBP")
    median = production["estimate"].loc[:LAST_HORIZON]
    yield _extreme("Figure 4: trough of IP", production, -1)
    yield Score("Figure 4: months for which IP is lowered", _months(production, -1))
    yield Score("Figure 4: the fall of IP is hump-shaped", 0 < median.idxmin() < LAST_HORIZON)
    yield Score("Figure 4: IP does not overshoot", not _months(production.loc[:LAST_HORIZON]))
    for name in "CPI", "FFR":
        yield Score(f"Figure 4: no clear effect on {name}", _includes_zero(_path(rows, name)))
        yield Score(f"Figure 4: the median of {name} falls in the first year", _falls(_path(rows, name)))
    yield _extreme("Figure 4: peak of EBP", premium, 1)
    yield Score(
        "Figure 4: months for which EBP stays raised unrestricted", _months(premium) - RESTRICTED_MONTHS
    )
    plain = _path(responses_to(study, BASE, PLAIN), "IP")["estimate"].loc[:LAST_HORIZON]
    yield Score("Figure 4: IP falls further than in Figure 3", median.min() < plain.min())


def _macro_factor(study: Study) -> Iterator[Score]:
    rows = responses_to(study, "sz_jln")
    production, premium = _path(rows, "IP"), _path(rows, "EBP")
    yield Score("Figure 7: months for which the macro factor is raised", _months(_path(rows, "U")))
    yield _extreme("Figure 8: trough of IP", production, -1)
    yield Score("Figure 8: IP is still lower after three years", production["estimate"][LAST_HORIZON] < 0)
    for name in "CPI", "FFR":
        yield Score(f"Figure 8: {name} rises on impact", _path(rows, name)["estimate"][0] > 0)
    yield Score("Figure 8: months for which EBP is raised", _months(premium))
    ours = _extreme("", _path(responses_to(study, BASE, FINANCIAL), "EBP"), 1)
    ratio = premium["estimate"].max() / ours.ours
    yield Score("Figure 8: peak of EBP over that of Figure 4", ratio, ratio * ours.error / ours.ours)


def _vxo(study: Study) -> Iterator[Score]:
    rows = responses_to(study, "sz_vxo")
    yield Score("Figure 7: months for which the VXO is raised", _months(_path(rows, "U")))
    yield Score("Figure 9: IP rises at first", _path(rows, "IP")["estimate"].loc[:2].mean() > 0)
    for name in "CPI", "FFR":
        yield Score(f"Figure 9: {name} falls in the first year", _falls(_path(rows, name)))
    yield Score("Figure 9: months for which EBP is raised", _months(_path(rows, "EBP")))


def _link(study: Study) -> Iterator[Score]:
    for shock, figure in (PLAIN, 3), (FINANCIAL, 4):
        rows, base = (responses_to(study, model, shock) for model in ("sz_cholesky_link", BASE))
        yield Score(
            f"Footnote 7: the medians under the Cholesky link lie in the bands of Figure {figure}",
            all(_inside(_path(rows, name), _path(base, name)) for name in VARIABLES),
        )


def _later_sample(study: Study) -> Iterator[Score]:
    rows = responses_to(study, "sz_jln_1986")
    yield Score(
        "Footnote 10: from 1986 IP still falls clearly", _months(_path(rows, "IP").loc[:YEAR], -1) > 0
    )
    yield Score("Footnote 10: from 1986 EBP still rises clearly", _months(_path(rows, "EBP").loc[:YEAR]) > 0)


def _proxy_signs(study: Study) -> Iterator[Score]:
    for model, proxy in ("sz_jln", "the macro factor"), ("sz_vxo", "the VXO"):
        production = _path(sign_restricted(study, model), "IP")
        yield Score(f"Footnote 11: under signs {proxy} has no clear effect on IP", _includes_zero(production))
