"""The numbers and claims of LMN's sections 3 to 6.

Numbers that depend on the search come from the paper's 1.5 million plain rotations, with the true set's
beside them. The paper's own search has the same Monte Carlo error as ours, hence the factor √2.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import permutations

import numpy as np
import pandas as pd

from uncertainty_shocks.figures.study import Missing, Study
from uncertainty_shocks.papers.lmn.statistics import HIGH, growth_correlation, standardised, table_1_shares
from uncertainty_shocks.report.scorecard import Cause, Score, collected

BASE, PLAIN, VARIANTS = "lmn_base", "lmn_rotations", "lmn_variants"
BOTH_SEARCHES = math.sqrt(2)
# The standard error of a quantile of 1.5 million draws whose density is 0.05 or more.
QUANTILE_ERROR = 0.008
POLICY_PERCENTILE = "6.1: the percentile, as a share, at which the smaller e_EPN of 2011 is 2"
SIMILAR = 0.05  # of a set's width


def scores(study: Study) -> list[Score]:
    parts: list[Callable[[Study], Iterator[Score]]] = [
        _maxima, _event_distributions, _volatility_indexes, _indexes, _pass_rates, _max_g, _impacts,
        _size_of_the_effect, _signs, _variant_signs, _recursive, _checks, _policy, _real,
        _existence, _without_stocks, _policy_constraints,
        partial(_table_1, label="left", plain=PLAIN, exact=BASE),
        partial(_table_1, label="right", plain="lmn_epu_rotations", exact="lmn_epu"),
    ]  # fmt: skip
    return collected(study, *parts)


def causes(study: Study, printed: pd.DataFrame) -> list[Cause]:
    return collected(study, partial(_causes, ours=printed["ours"]))


def _causes(study: Study, ours: pd.Series) -> Iterator[Cause]:
    data = study.table(BASE, "data")
    for name, column in ("U_M", 0), ("U_F", -1):
        text, count = (
            "Both printed counts come out at 1.70 standard deviations.",
            (standardised(data.iloc[:, column]) > 1.7).sum(),
        )
        yield Cause(f"4: months with {name} over 1.65 standard deviations", text, count)
    for date, other in permutations(["2008-09", "1970-12"]):
        text = "The paper swaps the medians of its two dates."
        yield Cause(f"5: median of e_M in {date}", text, ours[f"5: median of e_M in {other}"])
    item = "5.1: share that the three big events and the recession remove"
    yield Cause(item, "The paper cuts off the digits instead of rounding.", np.floor(100 * ours[item]) / 100)
    passing = _one(study.table("lmn_epu", "constraints"), constraint="debt_ceiling")["pass_rate"].item()
    yield Cause(POLICY_PERCENTILE, "It is that of the system with EPU, and not with EPN.", 1 - passing)
    both = _one(study.table(VARIANTS, "sets"), variant="crash_and_lehman").iloc[0]
    yield Cause(
        "5.1: share of rotations that the Lehman event removes",
        "It is the share that Lehman removes together with the 1987 event.",
        1 - both["solutions"] / max(both["rotations_tried"], 1),
    )


def _one(table: pd.DataFrame, **where: object) -> pd.DataFrame:
    """The rows with these values. A user's changes to a model may leave none."""
    for column, value in where.items():
        table = table[table[column] == value]
    if table.empty:
        raise Missing(where)
    return table


def _share(item: str, share: float, draws: float = 1.5e6) -> Score:
    return Score(item, share, BOTH_SEARCHES * math.sqrt(share * (1 - share) / draws))


def _top_dates(study: Study, model: str, shock: str) -> pd.Series:
    rows = _one(study.table(model, "maxima"), shock=shock).sort_values("share", ascending=False)
    return pd.Series(rows["share"].to_numpy(), rows["date"].dt.strftime("%Y-%m"))


def _maxima(study: Study) -> Iterator[Score]:
    financial, macro = _top_dates(study, BASE, "UF"), _top_dates(study, BASE, "UM")
    yield _share("3.1: share of the maxima of e_F in 2008-09", financial.get("2008-09", 0))
    yield _share("3.1: share of the maxima of e_F in 1987-10", financial.get("1987-10", 0))
    yield _share("3.1: share of the maxima of e_M in 2008-09", macro.get("2008-09", 0))
    yield Score(
        "3.1: most maxima of e_F are in 2008-09, then 1987-10",
        list(financial.index[:2]) == ["2008-09", "1987-10"],
    )
    yield Score(
        "3.1: most maxima of e_M are in 2008-09, then 1970-12",
        list(macro.index[:2]) == ["2008-09", "1970-12"],
    )


def _distribution(study: Study, model: str, shock: str, date: str) -> pd.Series:
    rows = _one(study.table(model, "distributions"), shock=shock, quantity=f"value in {date}")
    return rows.set_index("percentile")["value"]


def _event_distributions(study: Study) -> Iterator[Score]:
    sizes = {
        ("UF", "2008-09"): (4, 5, 6),
        ("UF", "1987-10"): (4, 5),
        ("UM", "2008-09"): (4, 5, 6),
        ("UM", "1970-12"): (4, 5),
    }
    for (shock, date), limits in sizes.items():
        values, name = _distribution(study, BASE, shock, date), f"e_{shock[1]} in {date}"
        for limit in limits:
            share = 1 - np.interp(limit, values, values.index, right=100) / 100
            yield Score(f"3.1: share of rotations with {name} of {limit} or more", share)
        yield Score(f"5: median of {name}", values[50], QUANTILE_ERROR)
        yield Score(f"5: 75th percentile of {name}", values[75], QUANTILE_ERROR)


def _volatility_indexes(study: Study) -> Iterator[Score]:
    financial = study.table(BASE, "data").iloc[:, -1]
    vix = study.series("vix").loc[: financial.index[-1]]
    excess = np.log1p(study.series("excess_return") / 100)
    yield Score("3.1: correlation of the VIX with the excess return", vix.corr(excess))
    yield Score("3.1: correlation of the VIX with U_F", vix.corr(financial))
    yield Score("3.1: correlation of the VXO with U_F", study.series("vxo_fred_md").corr(financial))


def _indexes(study: Study) -> Iterator[Score]:
    data = study.table(BASE, "data")
    macro, production, financial = (data.iloc[:, i] for i in (0, 1, -1))
    for name, index in ("U_M", macro), ("U_F", financial):
        yield Score(
            f"4: months with {name} over 1.65 standard deviations", (standardised(index) > HIGH).sum()
        )
        yield Score(f"4: correlation of {name} with production growth", growth_correlation(index, production))
    high = standardised(financial) > HIGH
    yield Score(
        "4: episodes of U_F over 1.65 standard deviations", (high & ~high.shift(fill_value=False)).sum()
    )
    yield Score("4: correlation of U_M with U_F", macro.corr(financial))


def _pass_rates(study: Study) -> Iterator[Score]:
    table = study.table(PLAIN, "constraints")
    for name, label in ("bretton_woods", "1970"), ("crash_1987", "1987"), ("lehman", "Lehman"):
        yield _share(
            f"5.1: share of rotations that the {label} event removes",
            1 - _one(table, constraint=name)["pass_rate"].item(),
        )
    passing = _one(table, constraint="all together")["pass_rate"].item() * 1.5e6
    yield Score(
        "5.1: rotations of 1.5 million that pass all constraints", passing, BOTH_SEARCHES * math.sqrt(passing)
    )
    events = _one(study.table(VARIANTS, "sets"), variant="big_events_and_recession").iloc[0]
    share = 1 - events["solutions"] / max(events["rotations_tried"], 1)
    yield _share(
        "5.1: share that the three big events and the recession remove",
        share,
        max(events["rotations_tried"], 1),
    )
    lehman = _one(study.table(BASE, "conditions"), constraint="lehman")
    macro = _one(lehman, shock="UM").iloc[0]
    yield Score(
        "5, note 19: every solution puts the big shock of 2008-09 in U_F",
        macro["set_upper"] < macro["threshold"],
    )


def _max_g(study: Study) -> Iterator[Score]:
    table = study.table(BASE, "shocks")
    table["date"] = table["date"].dt.strftime("%Y-%m")
    claims = [
        ("Y", 1, "1971-01", "2005-10"),
        ("Y", -1, "2008-09", "1980-04"),
        ("UM", 1, "1970-12", "2008-10"),
        ("UF", 1, "2008-09", "1987-10"),
    ]
    for shock, sign, *dates in claims:
        largest = list((sign * _one(table, shock=shock).set_index("date")["max_g"]).nlargest(2).index)
        side = "positive" if sign > 0 else "negative"
        yield Score(
            f"5.1: maxG's largest {side} e_{shock[-1]} are in {dates[0]}, then {dates[1]}", largest == dates
        )
    crisis = table[table["date"].between("2007-12", "2009-06")]
    yield Score(
        "5.1: every solution has an e_M over 3 in 2007-09", _one(crisis, shock="UM")["set_lower"].max() > 3
    )
    yield Score(
        "5.1: every solution has an e_Y under −3 in 2007-09", _one(crisis, shock="Y")["set_upper"].min() < -3
    )


def _impacts(study: Study) -> Iterator[Score]:
    plain, exact = (_one(study.table(model, "responses"), horizon=0) for model in (PLAIN, BASE))
    for variable, shock in ("Y", "UF"), ("Y", "UM"), ("UM", "Y"), ("UF", "UM"):
        ours, true = (_one(table, variable=variable, shock=shock).iloc[0] for table in (plain, exact))
        side, sign = ("lower", 1) if ours["set_upper"] > 0 else ("upper", -1)
        error = BOTH_SEARCHES * ours.get(f"error_{side}", 0)
        item = f"5.1.2: least absolute B_{variable[-1]}{shock[-1]}"
        yield Score(item, max(sign * ours[f"set_{side}"], 0), error, max(sign * true[f"set_{side}"], 0))
        if not np.isnan(true["lower"]):
            yield Score(
                f"5.1.2: the 95% band of B_{variable[-1]}{shock[-1]} excludes zero",
                true["lower"] * true["upper"] > 0,
            )


def _size_of_the_effect(study: Study) -> Iterator[Score]:
    ours, true = (
        _one(study.table(m, "responses"), variable="Y", shock="UF", horizon=60).iloc[0] for m in (PLAIN, BASE)
    )
    middle, true_middle = (-100 * (row["set_lower"] + row["set_upper"]) / 2 for row in (ours, true))
    error = BOTH_SEARCHES * 100 * math.hypot(ours.get("error_lower", 0), ours.get("error_upper", 0)) / 2
    yield Score("5.1: fall in production 60 months after e_F, percent", middle, error, true_middle)
    spread = 100 * study.table(BASE, "data")["Y"].diff().std()
    yield Score(
        "5.1: that fall in standard deviations of monthly growth",
        middle / spread,
        error / spread,
        true_middle / spread,
    )


def _sign_holds(
    table: pd.DataFrame, shock: str, variable: str, sign: int, first: int, last: int, prefix: str = "set_"
) -> bool:
    rows = _one(table, shock=shock, variable=variable)
    rows = rows[rows["horizon"].between(first, last)]
    return bool((rows[f"{prefix}lower"] > 0).all() if sign > 0 else (rows[f"{prefix}upper"] < 0).all())


def _findings(section: str, table: pd.DataFrame, first: str) -> Iterator[Score]:
    """The paper's three findings, in a system whose first variable is `first`."""
    yield Score(
        f"{section}: e_F lowers production over months 1 to 24", _sign_holds(table, "UF", "Y", -1, 1, 24)
    )
    yield Score(f"{section}: e_Y lowers {first} on impact", _sign_holds(table, "Y", first, -1, 0, 0))
    yield Score(
        f"{section}: a shock to {first} raises production on impact", _sign_holds(table, first, "Y", 1, 0, 0)
    )


def _signs(study: Study) -> Iterator[Score]:
    table = study.table(BASE, "responses")
    yield from _findings("5", table, "UM")
    yield Score("5: e_F raises UM over months 0 to 12", _sign_holds(table, "UF", "UM", 1, 0, 12))
    yield Score("5: e_Y raises UF on impact", _sign_holds(table, "Y", "UF", 1, 0, 0))
    yield Score("5: e_M lowers production after 60 months", _sign_holds(table, "UM", "Y", -1, 60, 60))
    if table["lower"].notna().any():
        yield Score(
            "Figure 6: the band of e_F on production is negative over months 1 to 60",
            _sign_holds(table, "UF", "Y", -1, 1, 60, ""),
        )


def _variant_signs(study: Study) -> Iterator[Score]:
    table = study.table(VARIANTS, "variants")

    def holds(variant: str, shock: str, variable: str, sign: int) -> bool:
        return _sign_holds(_one(table, variant=variant), shock, variable, sign, 0, 0)

    yield Score(
        "Figure 2: without the big events, e_Y lowers UM on impact", holds("no_big_shocks", "Y", "UM", -1)
    )
    for variant, label in ("crises_50", "left"), ("lehman_50", "right"):
        yield Score(f"Figure 3, {label}: B_YM > 0 at the median", holds(variant, "UM", "Y", 1))
        yield Score(f"Figure 3, {label}: B_YF < 0 at the median", holds(variant, "UF", "Y", -1))
    yield Score("Figure 4: the events alone give B_YM > 0", holds("events_only", "UM", "Y", 1))
    yield Score("Figure 4: the events alone give B_YF < 0", holds("events_only", "UF", "Y", -1))
    yield Score("Figure 4: without Lehman, B_YM > 0", holds("without_lehman", "UM", "Y", 1))
    either_sign = not (holds("without_lehman", "UF", "Y", -1) or holds("without_lehman", "UF", "Y", 1))
    yield Score("Figure 4: without Lehman, B_YF takes both signs", either_sign)


def _recursive(study: Study) -> Iterator[Score]:
    zeros = study.table(BASE, "zeros")
    yield Score(
        "5.1.2: recursive orderings in the set",
        zeros[zeros["pattern"].str.startswith("recursive")]["in_the_set"].sum(),
    )
    early = _one(study.table("lmn_before_2008", "zeros"), pattern="B_FY = B_YF = 0")
    yield Score("3.3: before 2008 no solution has B_FY = B_YF = 0", not early["in_the_set"].item())


def _checks(study: Study) -> Iterator[Score]:
    yield from _findings("5, with 12 lags", study.table("lmn_12_lags", "responses"), "UM")
    yield from _findings("Figure A1", study.table("lmn_12_months", "responses"), "UM")
    without = study.table("lmn_without_uf", "responses")
    yield Score(
        "3.3: without U_F, e_M lowers production over months 12 to 60",
        _sign_holds(without, "UM", "Y", -1, 12, 60),
    )


def _policy(study: Study) -> Iterator[Score]:
    for name in "EPU", "EPN":
        table = study.table(f"lmn_{name.lower()}", "responses")
        yield from _findings(f"6.1, {name}", table, name)
        yield Score(
            f"6.1, {name}: a shock to {name} lowers UF over months 6 to 12",
            _sign_holds(table, name, "UF", -1, 6, 12),
        )


def _real(study: Study) -> Iterator[Score]:
    dates = _top_dates(study, "lmn_real", "UR")
    yield _share("6.2: share of the maxima of e_R in 1970-12", dates.get("1970-12", 0))
    yield Score(
        "6.2: most maxima of e_R are in 1970-12, then 2008-09",
        list(dates.index[:2]) == ["1970-12", "2008-09"],
    )
    for date in "1970-12", "2008-09":
        values = _distribution(study, "lmn_real", "UR", date)
        for percentile in 75, 99:
            yield Score(
                f"6.2: {percentile}th percentile of e_R in {date}", values[percentile], QUANTILE_ERROR
            )
    yield from _findings("6.2", study.table("lmn_real", "responses"), "UR")
    real, macro = (
        _one(study.table(model, "responses"), shock=shock, variable="Y")["set_lower"].to_numpy()
        for model, shock in (("lmn_real", "UR"), (BASE, "UM"))
    )
    yield Score(
        "6.2: production rises for longer after e_R than after e_M", (real > 0).sum() > (macro > 0).sum()
    )


def _existence(study: Study) -> Iterator[Score]:
    for item, model, variant in (
        ("Figure 3, left: a set exists at the 85th percentile", VARIANTS, "crises_85"),
        ("Figure 3, right: a set exists at the 85th percentile", VARIANTS, "lehman_85"),
        ("Figure A1: a set exists at the 75th percentile", "lmn_12_months", "main"),
    ):
        row = _one(study.table(model, "sets"), variant=variant).iloc[0]
        yield Score(item, not row["empty"] and pd.isna(row["lowered_to"]))


def _without_stocks(study: Study) -> Iterator[Score]:
    """By the sets' bounds: means over random solutions would move by chance."""
    table = _one(study.table(VARIANTS, "variants"), variable="Y", horizon=0)
    for shock, claim in ("UM", "B_YM moves right"), ("UF", "B_YF moves toward zero"):
        wider, whole = (_one(table, variant=name, shock=shock).iloc[0] for name in ("without_stocks", "main"))
        shift = wider["set_upper"] + wider["set_lower"] - whole["set_upper"] - whole["set_lower"]
        yield Score(
            f"Figure 4: without the stock market, {claim}",
            shift > SIMILAR * (whole["set_upper"] - whole["set_lower"]),
        )


def _policy_constraints(study: Study) -> Iterator[Score]:
    passing = _one(study.table("lmn_epn", "constraints"), constraint="debt_ceiling")["pass_rate"].item()
    yield _share(POLICY_PERCENTILE, 1 - passing)
    table = study.table("lmn_epu", "variants")
    wider, whole = (
        _one(table, variant=name).eval("set_upper - set_lower").sum() for name in ("events_only", "main")
    )
    yield Score(
        "6.1, note 20: the set is very similar without the outside series", wider < (1 + SIMILAR) * whole
    )


def _table_1(study: Study, label: str, plain: str, exact: str) -> Iterator[Score]:
    true, known = table_1_shares(study, exact), {"UM" if label == "left" else "EPU", "Y", "UF"}
    for (variable, s, shock), row in table_1_shares(study, plain).iterrows():
        for side in ("lower", "upper") if {variable, shock} <= known else ():
            item = f"Table 1, {label}: {shock} shock's share of {variable}, s = {s}, {side}"
            error = BOTH_SEARCHES * row.get(f"error_{side}", 0)
            yield Score(
                item, row[f"set_{side}"], error, true[f"set_{side}"].get((variable, s, shock), math.nan)
            )
