"""The config key `compare`, as changes to the models and series of config/papers/compare.yaml."""

from typing import Any

from uncertainty_shocks.core.errors import InputError

SERIES_KEYS = ("macro", "output_growth", "financial")
MODEL_OF_KEY = {"constraints": "compare_lmn", "breaks": "compare_abcf", "impact": "compare_abcf"}
INSTRUMENT_KEYS = ("instrument", "instrument_of")
INSTRUMENTED = "compare_instrument"


def with_comparison(dataset: dict[str, Any], paper: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """The dataset, with the series and settings that the user has `given` to the compared models."""
    shipped = dataset["models"]
    models: dict[str, Any] = {}
    common = {
        key: value
        for key, value in given.items()
        if key not in (*SERIES_KEYS, *MODEL_OF_KEY, *INSTRUMENT_KEYS)
    }
    if "instrument_of" in given and "instrument" not in given:
        raise InputError("compare.instrument_of does nothing without `instrument`.")
    instrumented = f"{INSTRUMENTED}_{given.get('instrument_of', 'financial')}"
    for name in paper["models"]:
        if name.startswith(INSTRUMENTED) and not ("instrument" in given and name == instrumented):
            models[name] = None
            continue
        if "output_growth" in given:
            history = {"sample": None} | paper["other_economy"].get(name, {})
        else:
            history = {key: shipped[source][key] for key, source in paper["borrowed"].get(name, {}).items()}
        own = {key: given[key] for key, model in MODEL_OF_KEY.items() if model == name and key in given}
        if "breaks" in own:  # a pattern belongs to its regimes
            history.pop("impact", None)
        own |= {"instrument": given["instrument"]} if name == instrumented else {}
        models[name] = shipped[name] | history | common | own
    series = {f"compare_{key}": given[key] for key in SERIES_KEYS if key in given}
    return dataset | {"models": shipped | models, "series": dataset["series"] | series}
