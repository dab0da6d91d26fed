"""Where ABCF's print contradicts itself, and its other numbers side with ours."""

import math
from collections.abc import Iterator

import pandas as pd
from scipy.special import chdtrc, chdtri

from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.papers.abcf.statistics import TEN_PERCENT
from uncertainty_shocks.report.scorecard import Cause

CUT_OFF = (
    "Table 1, regime 1: corr(Y, UF)",
    "Table 1, regime 1, normality: statistic",
    "Table 1, regime 3: log likelihood",
    "Table 1, regime 3: corr(Y, UF)",
    "Table TS.5: regime 1, f = 1, UF shock on Y, peak",
)


def cut_off(printed: pd.DataFrame, item: str, value: float, text: str) -> Cause:
    """The paper sometimes drops the further digits instead of rounding."""
    published, unit = printed.loc[item, "published"], 2 * printed.loc[item, "tolerance"]
    return Cause(item, text, value, shown=abs(math.trunc(value / unit) * unit - published) < unit / 100)


def _implied(printed: pd.DataFrame, item: str, value: float, slack: float, source: str) -> Cause:
    """`slack` is what the rounding of the other numbers leaves open."""
    ours, published = printed.loc[item, ["ours", "published"]]
    text = f"The paper contradicts itself: {source} {value:.3g}, as we find."
    return Cause(item, text, shown=abs(ours - value) <= slack < abs(published - value))


def misprints(study: Study, printed: pd.DataFrame) -> Iterator[Cause]:
    for item in CUT_OFF:
        if math.isfinite(ours := printed.loc[item, "ours"]):
            yield cut_off(printed, item, ours, "The paper cuts off the last digit instead of rounding it.")
    yield from _covariances(printed)
    yield from _likelihood_ratios(printed)
    yield from _text_against_tables(printed)


def _covariances(printed: pd.DataFrame) -> Iterator[Cause]:
    for part, a, b in ("whole sample", "UM", "Y"), ("regime 1", "UM", "UF"), ("regime 2", "UF", "UM"):
        row = printed["published"].filter(like=f"Table 1, {part}: ").rename(lambda item: item.split(": ")[1])
        pair = f"(UM, {b if a == 'UM' else a})"
        if a == "UM":
            item, value = (
                f"cov{pair}",
                row[f"corr{pair}"] * math.sqrt(row["cov(UM, UM)"] * row[f"cov({b}, {b})"]),
            )
        else:
            item, value = "cov(UF, UF)", (row[f"cov{pair}"] / row[f"corr{pair}"]) ** 2 / row["cov(UM, UM)"]
        yield _implied(
            printed, f"Table 1, {part}: {item}", value, abs(value) / 100, "its correlation implies"
        )


def _likelihood_ratios(printed: pd.DataFrame) -> Iterator[Cause]:
    def number(test: str, part: str = "statistic") -> float:
        return float(printed.loc[f"{test}, LR test: {part}", "published"])

    for test, df in ("3.4, b_MY = 0", 1), ("Table TS.7, endogenous", 2):
        p_value, rounding = number(test, "p-value"), printed.loc[f"{test}, LR test: p-value", "tolerance"]
        value, slack = chdtri(df, p_value), chdtri(df, p_value - rounding) - chdtri(df, p_value)
        yield _implied(printed, f"{test}, LR test: statistic", value, slack, "its p-value implies")
    gap, source = number("Table 2, exogenous") - number("Table 2, endogenous"), "its two models' tests imply"
    yield _implied(printed, "3.4, exogenous against endogenous, LR test: statistic", gap, 1e-4, source)
    gap = number("Table TS.7, exogenous") - chdtri(2, number("Table TS.7, endogenous", "p-value"))
    for part, value in ("statistic", gap), ("p-value", chdtrc(2, gap)):
        yield _implied(printed, f"TS.9.2, exogenous against endogenous, LR test: {part}", value, 3e-4, source)
    three = chdtrc(3, printed.loc["Table TS.7, exogenous, LR test: statistic", "ours"])
    yield Cause(
        "Table TS.7, exogenous, LR test: p-value", "It takes 3 degrees of freedom instead of 4.", three
    )


def _text_against_tables(printed: pd.DataFrame) -> Iterator[Cause]:
    for item in printed.index[printed.index.str.startswith("TS.7: ")]:
        if (twin := item.replace("TS.7", "Table TS.5")) in printed.index:
            value, rounding = printed.loc[twin, ["published", "tolerance"]]
            yield _implied(printed, item, value, 2 * rounding, "its Table TS.5 has")
    cell = "Table TS.6, UM Y UF: regime 1, f = 1, UF shock on Y"
    estimate, error = printed.loc[[cell, f"{cell}, standard error"], "published"]
    yield Cause(
        "TS.8: regime 1, f = 1, the long-run effect of UF on Y is significant",
        f"The paper contradicts itself: its Table TS.6 has {estimate:.2f} with an error of {error:.2f}.",
        shown=abs(estimate) > TEN_PERCENT * error,
    )
