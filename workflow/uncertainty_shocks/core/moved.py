"""Old import paths."""

import pkgutil
import sys
from importlib import import_module


def moved_package(old: str, new: str) -> None:
    """Let the package `new` and its modules answer to the name `old` too."""
    sys.modules[old] = package = import_module(new)
    for module in pkgutil.iter_modules(package.__path__):
        sys.modules[f"{old}.{module.name}"] = import_module(f"{new}.{module.name}")
