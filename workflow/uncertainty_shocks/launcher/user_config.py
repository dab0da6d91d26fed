"""Read a user's config files and --config entries."""

from pathlib import Path
from typing import Any

import yaml

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.plan.config import Config, merge


class _Loader(yaml.SafeLoader):
    """Refuses a repeated key, and leaves as text what YAML would turn into a date or read in base 60."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value != "<<":
                if key.value in seen:
                    raise yaml.MarkedYAMLError(
                        problem=f"the key '{key.value}' appears twice", problem_mark=key.start_mark
                    )
                seen.add(key.value)
        return {str(key): value for key, value in super().construct_mapping(node, deep).items()}

    def construct_yaml_int(self, node: yaml.ScalarNode) -> Any:
        return node.value if ":" in node.value else super().construct_yaml_int(node)

    def construct_yaml_bool(self, node: yaml.ScalarNode) -> Any:
        # A series may well be called NO or ON.
        return {"true": True, "false": False}.get(node.value.lower(), node.value)


_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)
_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.construct_yaml_int)
_Loader.add_constructor("tag:yaml.org,2002:bool", _Loader.construct_yaml_bool)


def _parse(text: str | bytes, where: str) -> Any:
    try:
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{where}{line}: {error.problem}.") from None
    except yaml.YAMLError:
        raise InputError(f"{where} is not UTF-8 text.") from None


def read_user_config(files: list[str], entries: list[str]) -> Config:
    """Later files merge over earlier ones, and `key=value` entries over all. A key may be a dotted path."""
    config: Config = {}
    for file in files:
        if not Path(file).is_file():
            raise InputError(f"--configfile: there is no file {file}.")
        content = _parse(Path(file).read_bytes(), file) or {}
        if not isinstance(content, dict):
            raise InputError(f"{file} must hold a mapping of keys, such as `dataset: starter`.")
        config = merge(config, content)
    for entry in entries:
        key, _, text = entry.partition("=")
        is_path = key in ("results", "mirror", "data_of") or key.startswith("urls.")
        value = text if is_path and text != "null" else _parse(text, f"--config {key}")
        for part in reversed(key.split(".")):
            value = {part: value}
        config = merge(config, value)
    return config
