"""From sources and recipes to the transformed sample of a model.

A recipe is `{source, column}`, `{events: dates}` or `{series: recipe}`, with any of `plus`, `minus`, `times`,
`over` (recipes too), then `before` (a recipe for the periods before the series starts), `transform`, `scale`,
`filter`, `scale_like` and `standardise`, applied in that order.
"""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from uncertainty_shocks.core.errors import InputError, listed, suggest
from uncertainty_shocks.data.filters import cycle, periods_needed
from uncertainty_shocks.data.transforms import (
    divide,
    every_third_month,
    periods_lost,
    to_quarterly,
    transform,
)
from uncertainty_shocks.data.vintages import vintage_notes
from uncertainty_shocks.data.windows import closed, excluded, window_bounds

Recipe = Mapping[str, Any]
OPERATIONS = {"plus": operator.add, "minus": operator.sub, "times": operator.mul, "over": divide}
FREQUENCIES = {"monthly": "M", "quarterly": "Q"}
ALL_TIME = ("1700-01", "2199-12")  # in which events have a value


def model_sample(
    sources: Mapping[str, pd.DataFrame],
    variables: Mapping[str, Recipe],
    external: Mapping[str, Recipe],
    sample: Sequence[Any] | None = None,
    frequency: str | None = None,
    exclude: Sequence[Sequence[str]] = (),
    exogenous: Sequence[str] = (),
    partial: Sequence[str] = (),
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The variables, complete over the sample, and the external series on the same dates, gaps and all.

    The `exogenous` among those bound an open sample as the variables do, and the `partial` not at all.
    `exclude` is for the filters.
    """
    if not any(any(_leaves(recipe)) for recipe in variables.values()):
        raise InputError("`variables` needs a series besides `events`.")
    evaluator = _Evaluator(
        sources, FREQUENCIES[frequency] if frequency else _own_frequency(sources, variables), exclude
    )
    if sample and all(sample):
        first, last = window_bounds(sample, evaluator.frequency, "sample")
    else:
        needed = {**{name: external[name] for name in exogenous if name in external}, **variables}
        span = _common_span({name: evaluator.coverage(r) for name, r in needed.items()})
        # An open end waits for the external series too, but not for every series of a panel.
        for name, recipe in external.items() if sample and sample[1] is None else ():
            if "/" not in name and name not in partial:
                span = span[0], min([span[1], *evaluator.coverage(recipe)[-1:]])
        first, last = window_bounds(closed(sample, span), evaluator.frequency, "sample")
    dates = pd.period_range(first, last, name="date")
    data = pd.DataFrame({name: evaluator.evaluate(recipe, dates) for name, recipe in variables.items()})
    for name, recipe in variables.items():
        if data[name].isna().any():
            gap, covered = data[name].isna().idxmax(), evaluator.coverage(recipe)
            runs = f"It runs from {covered[0]} to {covered[-1]}" if len(covered) else "It is empty"
            raise InputError(
                f"{name} ({_label(recipe)}) has no value at {gap}, inside the sample {first} to {last}. "
                f"{runs}. Change `sample`, or fill the gap."
            )
    return data, pd.DataFrame(
        {name: evaluator.evaluate(r, dates) for name, r in external.items()}, index=dates
    )


def panel_recipes(sources: Mapping[str, pd.DataFrame], panels: Sequence[str]) -> dict[str, Recipe]:
    """Every series of these sources as `<source>/<column>`, transformed by its code if it has one."""
    return {
        f"{panel}/{column}": {
            "series": {"source": panel, "column": column},
            "transform": sources[panel].attrs.get("codes", {}).get(column, 1),
        }
        for panel in panels
        for column in sources[panel]
    }


def series_table(sources: Mapping[str, pd.DataFrame], recipes: Mapping[str, Recipe]) -> pd.DataFrame:
    """Monthly series side by side, each over all the dates that it has."""
    evaluator = _Evaluator(sources, "M")
    columns = {}
    for name, recipe in recipes.items():
        covered = evaluator.coverage(recipe)
        if covered.empty:
            raise InputError(f"{name} has no values.")
        columns[name] = evaluator.evaluate(recipe, pd.period_range(covered[0], covered[-1]))
    return pd.DataFrame(columns).sort_index()


def source_notes(
    sources: Mapping[str, pd.DataFrame], recipes: Iterable[Recipe], dates: pd.PeriodIndex
) -> list[str]:
    """Which of the series that the recipes read were renamed or interpolated."""
    leaves = [leaf for recipe in recipes for leaf in _leaves(recipe)]
    used = {name: list(dict.fromkeys(x["column"] for x in leaves if x["source"] == name)) for name in sources}
    return [note for name, source in sources.items() for note in vintage_notes(source, used[name], dates)]


def event_notes(recipes: Iterable[Recipe], dates: pd.PeriodIndex) -> list[str]:
    events = [date for recipe in recipes for leaf in _leaves(recipe, "events") for date in leaf["events"]]
    outside = [date for date in dict.fromkeys(events) if not excluded(dates, [[date, date]]).any()]
    return [f"The events of {listed(outside, 6)} lie outside the sample."] * bool(outside)


def _leaves(recipe: Recipe, kind: str = "source") -> Iterator[Recipe]:
    if kind in recipe:
        yield recipe
    for key in ("series", "before", *OPERATIONS):
        if key in recipe:
            yield from _leaves(recipe[key], kind)


def _label(recipe: Recipe) -> str:
    # Each index is a source of its own, named index/<name>.
    return (
        ", ".join(f"{leaf['source'].split('/')[0]}.{leaf['column']}" for leaf in _leaves(recipe)) or "events"
    )


def _column(sources: Mapping[str, pd.DataFrame], leaf: Recipe) -> pd.Series:
    table = sources[leaf["source"]]
    wanted = table.attrs.get("other_names", {}).get(leaf["column"].lower(), leaf["column"])
    tidy = " ".join(wanted.lower().split())
    matches = [wanted] if wanted in table else [name for name in table if name.lower() == tidy]
    if len(matches) != 1:
        raise InputError(f"{leaf['source']} has no series '{wanted}'. {suggest(wanted, table.columns)}")
    series = table[matches[0]].rename(_label(leaf))
    return to_quarterly(series) if every_third_month(series) else series


def _own_frequency(sources: Mapping[str, pd.DataFrame], variables: Mapping[str, Recipe]) -> str:
    leaves = [leaf for recipe in variables.values() for leaf in _leaves(recipe)]
    found = {_column(sources, leaf).index.freqstr[0]: _label(leaf) for leaf in leaves}
    if len(found) > 1:
        raise InputError(
            f"{found['M']} is monthly and {found['Q']} is quarterly. "
            "Set `frequency: quarterly` to average the monthly series."
        )
    return next(iter(found))


def _common_span(covered: dict[str, pd.PeriodIndex]) -> tuple[pd.Period, pd.Period]:
    for name, dates in covered.items():
        if dates.empty:
            raise InputError(f"{name} has no values.")
    starts_last, ends_first = (
        max(covered, key=lambda n: covered[n][0]),
        min(covered, key=lambda n: covered[n][-1]),
    )
    first, last = covered[starts_last][0], covered[ends_first][-1]
    if first > last:
        raise InputError(f"{ends_first} ends at {last}, before {starts_last} starts at {first}.")
    return first, last


@dataclass
class _Evaluator:
    sources: Mapping[str, pd.DataFrame]
    frequency: str
    exclude: Sequence[Sequence[str]] = ()

    def lead(self, recipe: Recipe) -> int:
        return periods_needed(recipe.get("filter", {}), 12 if self.frequency == "M" else 4)

    def column(self, leaf: Recipe) -> pd.Series:
        if "events" in leaf:
            dates = pd.period_range(*window_bounds(ALL_TIME, self.frequency, "events"))
            return pd.Series(excluded(dates, [[date, date] for date in leaf["events"]]), dates, dtype=float)
        series = _column(self.sources, leaf)
        if series.index.freqstr[0] == self.frequency:
            return series
        if self.frequency == "M":
            raise InputError(
                f"{series.name} is quarterly, and the model is monthly. Set `frequency: quarterly`."
            )
        return to_quarterly(series)

    def coverage(self, recipe: Recipe) -> pd.PeriodIndex:
        """The periods in which the recipe can have a value."""
        dates = (
            self.column(recipe).dropna().index if "series" not in recipe else self.coverage(recipe["series"])
        )
        for key in OPERATIONS.keys() & recipe.keys():
            dates = dates.intersection(self.coverage(recipe[key]))
        if "before" in recipe:
            earlier = self.coverage(recipe["before"])
            dates = earlier[earlier < dates.min()].append(dates) if len(dates) else earlier
        return dates[periods_lost(recipe.get("transform", 1)) + self.lead(recipe) :]

    def evaluate(self, recipe: Recipe, dates: pd.PeriodIndex) -> pd.Series:
        """Only the periods that `dates` need are touched, so a zero outside the sample does no harm."""
        code = recipe.get("transform", 1)
        filtered = pd.period_range(dates[0] - self.lead(recipe), dates[-1])
        needed = pd.period_range(filtered[0] - periods_lost(code), dates[-1])
        series = (
            self.column(recipe).reindex(needed)
            if "series" not in recipe
            else self.evaluate(recipe["series"], needed)
        )
        for key, operation in OPERATIONS.items():
            if key in recipe:
                series = operation(series, self.evaluate(recipe[key], needed))
        if "before" in recipe:
            own = self.coverage(
                {k: v for k, v in recipe.items() if k not in ("before", "transform", "filter")}
            )
            earlier = self.evaluate(recipe["before"], needed)
            series = series.where(needed >= own.min(), earlier) if len(own) else earlier
        series = transform(series.rename(_label(recipe)), code).reindex(filtered) * recipe.get("scale", 1)
        if "filter" in recipe:
            series = cycle(series, recipe["filter"], excluded(filtered, self.exclude))
        series = series.reindex(dates)
        if "scale_like" in recipe:
            model = self.evaluate(recipe["scale_like"], dates)
            if model.isna().any():
                raise InputError(
                    f"{model.name}, named by `scale_like`, has no value at {model.isna().idxmax()}."
                )
            if series.std() > 0:
                series = (series - series.mean()) / series.std() * model.std() + model.mean()
        if recipe.get("standardise") and series.std() > 0:
            series = (series - series.mean()) / series.std() * recipe["standardise"]
        return series
