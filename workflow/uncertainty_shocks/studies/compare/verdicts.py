"""From bands to verdicts: is each measure a cause of recessions, an effect, or both?"""

import numpy as np
import pandas as pd

from uncertainty_shocks.studies.compare.schemes import MEASURES

RECESSIONARY_SIGN = {"cause": -1, "effect": 1}
VERDICTS = {
    (True, True): "both",
    (True, False): "cause",
    (False, True): "effect",
    (False, False): "neither shown",
}
SET_ALONE = "the set alone"
REMARKS = {
    ("cause", "opposite"): "its shock raises output {}",
    ("cause", "assumed"): "assumed not to move output {}",
    ("effect", "opposite"): "it falls with output {}",
    ("effect", "assumed"): "assumed not to respond {}",
}


def evidence(responses: pd.DataFrame, periods_in_a_year: int) -> pd.DataFrame:
    """The responses on impact and after a year, with a `finding`. A set gets rows without its band too."""
    rows = responses[responses["horizon"].isin([0, periods_in_a_year])]
    sets = rows[rows["set_lower"].notna()]
    alone = sets.assign(regime=SET_ALONE, lower=sets["set_lower"], upper=sets["set_upper"])
    rows = pd.concat([rows, alone]).sort_index(kind="stable").rename(columns={"regime": "case"})
    sign = np.select([rows["lower"] > 0, rows["upper"] < 0], [1, -1], 0) * rows["link"].map(RECESSIONARY_SIGN)
    finding = np.select(
        [
            rows.get("explosive", False),
            rows["lower"].isna(),
            (rows["lower"] == 0) & (rows["upper"] == 0),
            sign > 0,
            sign < 0,
        ],
        ["explosive", "no band", "assumed", "shown", "opposite"],
        "not shown",
    )
    return (
        rows.drop(columns=["set_lower", "set_upper", "explosive"], errors="ignore")
        .assign(finding=finding)
        .reset_index(drop=True)
    )


def _verdict(rows: pd.DataFrame) -> str:
    if (rows["finding"] == "explosive").any():
        return "no verdict: the VAR is explosive"
    if (rows["finding"] == "no band").all():
        return "no verdict: the set is empty, or there is no band"
    shown = set(rows.loc[rows["finding"] == "shown", "link"])
    remarks = [
        REMARKS[key].format(" and ".join("after a year" if horizon else "on impact" for horizon in horizons))
        for key, horizons in rows.groupby(["link", "finding"])["horizon"]
        if key in REMARKS
    ]
    remarks += ["identifies no shock to output"] * ("effect" not in set(rows["link"]))
    verdict = VERDICTS["cause" in shown, "effect" in shown]
    return f"{verdict} ({'; '.join(remarks)})" if remarks else verdict


def verdicts(evidence: pd.DataFrame) -> pd.DataFrame:
    """A row for each scheme and case, and a column for each measure."""
    return pd.DataFrame(
        {"scheme": f"{scheme}, {case}" if case else scheme}
        | {MEASURES[measure]: _verdict(own) for measure, own in rows.groupby("measure", sort=False)}
        for (scheme, case), rows in evidence.groupby(["scheme", "case"], sort=False)
    )


def answer(evidence: pd.DataFrame) -> list[str]:
    """A sentence for each measure. Sets count with their bands, like the other schemes."""
    sentences = []
    banded = evidence[(evidence["case"] != SET_ALONE) & ~evidence["finding"].isin(["no band", "explosive"])]
    for measure, own in banded.groupby("measure", sort=False):
        parts = []
        for link, noun in ("cause", "a cause of lower output"), ("effect", "an effect of it"):
            tried = own[own["link"] == link]
            shown = tried[tried["finding"] == "shown"]
            names = [
                scheme
                + (
                    f" in {found} of {cases} regimes"
                    if (cases := tried.loc[tried["scheme"] == scheme, "case"].nunique()) > found
                    else ""
                )
                for scheme, found in shown.groupby("scheme", sort=False)["case"].nunique().items()
            ]
            count = f"{len(names)} of {tried['scheme'].nunique()} schemes"
            parts.append(f"{noun} under {count}" + f" ({', '.join(names)})" * bool(names))
        sentences.append(f"{MEASURES[measure].capitalize()} is {', and '.join(parts)}.")
    return sentences
