"""Check options against a JSON schema, after undoing what YAML and the command line do to them."""

import math
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError

from uncertainty_shocks.core.errors import InputError, listed, suggest
from uncertainty_shocks.core.periods import normalise_period

EFFORTS = ("quick", "standard", "paper")
Schema = dict[str, Any]
KINDS = {
    "object": "a mapping of keys",
    "array": "a list",
    "string": "text",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "true or false",
    "null": "null",
}


@cache
def load_yaml(path: Path) -> dict[str, Any]:
    """A shipped YAML file. Callers share the result and must not change it."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return dict(yaml.load(path.read_text(encoding="utf-8"), loader))


def checked(value: Any, schema: Schema, where: str = "", effort: str = "standard") -> Any:
    """A copy of `value` with defaults filled in and types coerced. Faults name their key under `where`."""
    value = _coerce(value, schema, where, effort)
    errors = list(Draft202012Validator(schema).iter_errors(value))
    if errors:
        # A misspelt key explains a missing one, so it is reported first.
        raise InputError(_explain(min(errors, key=lambda e: e.validator != "additionalProperties"), where))
    return value


def values_with_format(value: Any, schema: Schema, wanted: str) -> Iterator[Any]:
    """Each part of a checked value whose schema has `format: wanted`."""
    if schema.get("format") == wanted:
        yield value
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from values_with_format(item, _schema_of_key(schema, key), wanted)
    elif isinstance(value, list):
        for item in value:
            yield from values_with_format(item, schema.get("items", {}), wanted)


def _schema_of_key(schema: Schema, key: str) -> Schema:
    return dict(schema.get("properties", {}).get(key) or schema.get("additionalProperties") or {})


def _join(where: str, key: object) -> str:
    return f"{where}[{key + 1}]" if isinstance(key, int) else f"{where}.{key}".lstrip(".")


def _kinds(schema: Schema) -> list[str]:
    kinds = schema.get("type", [])
    return [kinds] if isinstance(kinds, str) else kinds


def _coerce(value: Any, schema: Schema, where: str, effort: str) -> Any:
    kinds = _kinds(schema)
    if not schema:
        return value
    if isinstance(value, dict) and set(value) == set(EFFORTS):
        value = value[effort]
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (tuple, range)):
        value = list(value)
    if kinds == ["array"] and not isinstance(value, list):
        value = [value]
    if isinstance(value, list):
        items = schema.get("items", {})
        return [_coerce(item, items, _join(where, i), effort) for i, item in enumerate(value)]
    if isinstance(value, dict):
        given = {str(key): item for key, item in value.items() if item is not None}
        properties = schema.get("properties", {})
        defaults = {key: part["default"] for key, part in properties.items() if "default" in part}
        merged = defaults | given
        # Known keys take the schema's order, so that reordering a config changes no hash.
        ordered = [key for key in properties if key in merged] + [
            key for key in merged if key not in properties
        ]
        return {
            key: _coerce(merged[key], _schema_of_key(schema, key), _join(where, key), effort)
            for key in ordered
        }
    if schema.get("format") == "period" and not (value is None and "null" in kinds):
        if (period := normalise_period(value)) is None:
            raise InputError(
                f"{where}: '{value}' is not a date. Write a month as 1999-01, a quarter as 1999Q1."
            )
        return period
    return _coerce_scalar(value, kinds, where)


def _coerce_scalar(value: Any, kinds: list[str], where: str) -> Any:
    if kinds == ["string"] and type(value) is int:  # such as a sheet named 2024
        return str(value)
    if isinstance(value, str) and "boolean" in kinds:
        return {"true": True, "false": False}.get(value.lower(), value)
    if isinstance(value, str) and {"number", "integer"} & set(kinds):
        try:
            value = int(value) if value.lstrip("+-").isdigit() else float(value)
        except ValueError:
            return value
    if isinstance(value, float):
        if not math.isfinite(value):
            raise InputError(f"{where} must be a finite number, not {value}.")
        return int(value) if value.is_integer() else value
    return value


def _explain(error: ValidationError, where: str) -> str:
    for key in error.absolute_path:
        where = _join(where, key)
    schema, value, limit = error.schema, error.instance, error.validator_value
    match error.validator:
        case "additionalProperties":
            unknown = next(key for key in value if key not in schema["properties"])
            return f"Unknown key '{_join(where, unknown)}'. {suggest(unknown, schema['properties'])}"
        case "required":
            return (
                f"{where or 'The config'} needs the key '{next(key for key in limit if key not in value)}'."
            )
        case "enum":
            return f"{where} cannot be '{value}'. {suggest(value, limit)}"
        case "type":
            return f"{where} must be {' or '.join(KINDS[kind] for kind in _kinds(schema))}, not {value!r}."
        case "pattern":
            return f"{where}: '{value}' is not allowed. {schema['description']}"
        case "minItems" | "maxItems":
            side = "least" if error.validator == "minItems" else "most"
            return f"{where} takes at {side} {limit} entries, and has {len(value)}."
        case "uniqueItems":
            return f"{where} repeats an entry: {listed(value)}."
        case _:
            return f"{where}: {error.message}."
