"""A hash of what code does: that of its syntax tree, which has no comments, docstrings or layout."""

import ast
import hashlib
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_dir

from uncertainty_shocks.core.files import digest, read_json, write_json
from uncertainty_shocks.core.fingerprint import path_named

MOST_REMEMBERED = 2000


def code_key(hashes: Mapping[str, str]) -> str:
    """One hash for the files of a fingerprint. Those that are not Python count by their bytes."""
    known = _remembered()
    if unknown := [name for name, found in hashes.items() if name.endswith(".py") and found not in known]:
        for name in unknown:
            source = path_named(name).read_bytes()
            known[hashlib.sha256(source).hexdigest()] = syntax_hash(source)
        with suppress(OSError):
            write_json(_memory(), dict(list(known.items())[-MOST_REMEMBERED:]))
    return digest({name: known.get(found, found) for name, found in hashes.items()})


def syntax_hash(source: bytes) -> str:
    try:
        return digest(_plain(ast.parse(source)))
    except SyntaxError:  # the job that imports it says more
        return hashlib.sha256(source).hexdigest()


def _plain(node: Any) -> Any:
    """Nested lists. Empty fields are left out, since each version of Python adds some."""
    if isinstance(node, list):
        return [_plain(item) for item in node if not _is_docstring(item)]
    if isinstance(node, ast.AST):
        fields = {name: _plain(value) for name, value in ast.iter_fields(node) if value is not None}
        return [type(node).__name__, {name: value for name, value in fields.items() if value != []}]
    return repr(node)


def _is_docstring(node: Any) -> bool:
    return (
        isinstance(node, ast.Expr)
        and isinstance(node.value, ast.Constant)
        and isinstance(node.value.value, str)
    )


def _memory() -> Path:
    # Parsing the package takes longer than all the rest of planning.
    return Path(user_cache_dir("uncertainty-shocks"), "syntax.json")


@cache
def _remembered() -> dict[str, str]:
    return read_json(_memory())
