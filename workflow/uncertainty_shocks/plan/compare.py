"""The config key `compare`, as changes to the models and series of config/papers/compare.yaml."""

from typing import Any

SERIES_KEYS = ("macro", "output_growth", "financial")
MODEL_OF_KEY = {"constraints": "compare_lmn", "breaks": "compare_abcf", "impact": "compare_abcf"}


def with_comparison(dataset: dict[str, Any], paper: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """The dataset, with the series and settings that the user has `given` to the compared models."""
    shipped, models = dataset["models"], {}
    common = {key: value for key, value in given.items() if key not in (*SERIES_KEYS, *MODEL_OF_KEY)}
    for name in paper["models"]:
        if "output_growth" in given:
            history = {"sample": None} | paper["other_economy"].get(name, {})
        else:
            history = {key: shipped[source][key] for key, source in paper["borrowed"].get(name, {}).items()}
        own = {key: given[key] for key, model in MODEL_OF_KEY.items() if model == name and key in given}
        if "breaks" in own:  # a pattern belongs to its regimes
            history.pop("impact", None)
        models[name] = shipped[name] | history | common | own
    series = {f"compare_{key}": given[key] for key in SERIES_KEYS if key in given}
    return dataset | {"models": shipped | models, "series": dataset["series"] | series}
