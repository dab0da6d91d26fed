"""The source files that a module depends on, found from its imports without running them."""

import ast
import re
from collections.abc import Container, Iterable
from functools import cache
from pathlib import Path

from uncertainty_shocks.core.files import sha256
from uncertainty_shocks.core.home import HOME, PACKAGE

# Parsing only the import statements keeps planning fast. Ruff bans relative imports.
OWN_IMPORT = re.compile(
    rf"^[ \t]*((?:from|import) {PACKAGE.name}\b[^(#\n]*(?:\((?:#.*|[^)#])*\))?)",
    flags=re.MULTILINE,
)


@cache
def module_files(name: str) -> tuple[Path, ...]:
    """The files that importing the dotted `name` runs: the module and its parent packages."""
    parent, stem = name.rpartition(".")[0], PACKAGE.parent / name.replace(".", "/")
    own = tuple(path for path in (stem / "__init__.py", stem.with_suffix(".py")) if path.is_file())
    return module_files(parent) + own if parent else own


@cache
def _imported_by(path: Path) -> frozenset[Path]:
    names: list[str] = []
    for statement in OWN_IMPORT.findall(path.read_text(encoding="utf-8")):
        node = ast.parse(statement).body[0]
        if isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
    return frozenset(file for name in names for file in module_files(name))


_file_hash = cache(sha256)


def fingerprint(roots: Iterable[Path], without: Container[Path] = ()) -> dict[str, str]:
    """The hash of each root and of all that it imports, under names that hold on any machine.

    The files in `without` are left out, with all that only they import.
    """
    found, waiting = set(), list(roots)
    while waiting:
        path = waiting.pop()
        if path not in found and path not in without:
            found.add(path)
            if path.suffix == ".py":
                waiting.extend(_imported_by(path))
    return dict(sorted((_portable_name(path), _file_hash(path)) for path in found))


@cache
def _portable_name(path: Path) -> str:
    in_package = path.is_relative_to(PACKAGE) and not path.is_relative_to(PACKAGE / "shipped")
    return path.relative_to(PACKAGE.parent if in_package else HOME).as_posix()


def path_named(name: str) -> Path:
    """The file behind a name in a fingerprint."""
    return (PACKAGE.parent if name.startswith(PACKAGE.name) else HOME) / name


def changed_files(recorded: dict[str, str]) -> list[str]:
    """The names in a fingerprint whose files now differ."""
    paths = {name: path_named(name) for name in recorded}
    return [name for name, path in paths.items() if not path.is_file() or sha256(path) != recorded[name]]
