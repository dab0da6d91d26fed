"""The shipped config with a user's merged over it."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.home import HOME, PACKAGE
from uncertainty_shocks.core.schema import checked, load_yaml

SCHEMAS = load_yaml(PACKAGE / "plan" / "schema.yaml")
Config = dict[str, Any]


@dataclass
class Settings:
    dataset: str
    effort: str
    seed: int
    root: Path
    mirror: str | None
    build: list[str] | None
    files: Config
    sources: Config
    series: Config
    indexes: Config
    models: Config
    shipped: Config  # `indexes` and `models` as they are before the user's changes
    user: Config


def merge(base: Any, over: Any) -> Any:
    """Mappings merge key by key, and anything else replaces. A null stays, to remove its key later."""
    if over == "null":  # as Snakemake's --config delivers it
        return None
    if not isinstance(over, dict):
        return over
    base = base if isinstance(base, dict) else {}
    return base | {key: merge(base.get(key), value) for key, value in over.items()}


def _folder(name: str) -> dict[str, Config]:
    return {path.stem: load_yaml(path) for path in sorted((HOME / "config" / name).glob("*.yaml"))}


@cache
def shipped_papers() -> dict[str, Config]:
    return dict(sorted(_folder("papers").items(), key=lambda item: item[1]["order"]))


@cache
def shipped_datasets() -> dict[str, Config]:
    """Each dataset, with the papers' models, and what each paper adds or changes on that dataset."""
    datasets = _folder("datasets")
    for name in datasets:
        for paper in shipped_papers().values():
            datasets[name] = merge(datasets[name], {"models": paper.get("models", {})})
            datasets[name] = merge(datasets[name], paper.get("datasets", {}).get(name, {}))
    return datasets


def load_settings(user: Config) -> Settings:
    defaults = load_yaml(HOME / "config" / "config.yaml")
    merged = merge(defaults, user)
    config = checked(merged, SCHEMAS["config"])
    datasets = shipped_datasets()
    if config["dataset"] not in datasets:
        raise InputError(f"dataset cannot be '{config['dataset']}'. {suggest(config['dataset'], datasets)}")
    dataset = datasets[config["dataset"]]
    shipped = {kind: dataset[kind] for kind in ("indexes", "models")}
    declared = {kind: merge(shipped[kind], merged.get(kind) or {}) for kind in shipped}
    for kind, entries in declared.items():
        for name, entry in list(entries.items()):
            if entry is None and name not in shipped[kind]:
                raise InputError(
                    f"{kind}.{name} is empty, and removes nothing. {suggest(name, shipped[kind])}"
                )
            if entry is not None and not isinstance(entry, dict):
                raise InputError(f"{kind}.{name} must be a mapping of keys, not {entry!r}.")
    return Settings(
        dataset=config["dataset"],
        effort=config["effort"],
        seed=config["seed"],
        root=Path(config["results"]).expanduser() / config["dataset"],
        mirror=str(Path(config["mirror"]).expanduser().absolute()) if "mirror" in config else None,
        build=config.get("build"),
        files=config["files"],
        sources=dataset["sources"],
        series=dataset["series"],
        indexes=declared["indexes"],
        models=declared["models"],
        shipped=shipped,
        user=user,
    )
