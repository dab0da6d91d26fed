"""The decorator for numba kernels, with a disk cache that cannot go stale."""

import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba
from platformdirs import user_cache_dir

from uncertainty_shocks.core.files import digest
from uncertainty_shocks.core.fingerprint import fingerprint, module_files

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _cache_folder(module: str) -> str:
    # numba notices edits to a kernel's own file only, so the folder is named after all that it imports.
    # The processor is in the name too, since nodes of different kinds may share the folder.
    processor = llvmlite.binding.get_host_cpu_name()
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("uncertainty-shocks")
    return str(Path(base) / processor / digest(fingerprint(module_files(module))))


def _compile(function: Function, **options: Any) -> Function:
    usual_folder = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = _cache_folder(function.__module__)  # type: ignore[attr-defined]
    try:
        jit = numba.njit(cache=True, nogil=True, error_model="numpy", fastmath={"contract"}, **options)
        return cast(Function, jit(function))
    finally:
        numba.config.CACHE_DIR = usual_folder  # type: ignore[attr-defined]


def kernel(function: Function) -> Function:
    """Compile on first call. Kernels release the GIL and never reorder floating-point sums."""
    return _compile(function)


def inline(function: Function) -> Function:
    """A kernel that is pasted into its callers, so that their loops vectorise."""
    return _compile(function, forceinline=True)
