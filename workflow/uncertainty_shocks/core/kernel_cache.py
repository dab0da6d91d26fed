"""A disk cache for one numba kernel. This is the only use of numba's private interface.

numba's `cache=True` cannot be made safe from outside. It notices edits to a kernel's own file only, and falls
back to `__pycache__` in silence. It runs machine code without a checksum. It numbers its files through an
unlocked index, so that two processes can leave one signature's code under another's name.
"""

import pickle
import sys
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm
import numba
import numpy as np
from numba import types
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from uncertainty_shocks.core import disk_cache
from uncertainty_shocks.core.files import digest
from uncertainty_shocks.core.fingerprint import fingerprint, module_files
from uncertainty_shocks.core.home import PACKAGE
from uncertainty_shocks.core.processor import processor

# Those of numba's settings that change the machine code.
SETTINGS = (
    *("OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "ENABLE_AVX", "USING_SVML", "BOUNDSCHECK", "NRT_STATS"),
    *("DEBUG_JIT", "DEBUG_NRT", "DEBUGINFO_DEFAULT", "EXTEND_VARIABLE_LIFETIMES", "JIT_COVERAGE"),
    *("LLVM_REFPRUNE_PASS", "LLVM_REFPRUNE_FLAGS"),
)


def keep_on_disk(kernel: Any) -> None:
    """Unless the package's source does not decide its code, as for a closure or a user's own function."""
    function = kernel.py_func
    if function.__module__.startswith(f"{PACKAGE.name}.") and "<" not in function.__qualname__:
        kernel._cache = _KernelCache(function.__module__, function.__qualname__, dict(kernel.targetoptions))


class _KernelCache(NullCache):
    def __init__(self, module: str, function: str, options: dict[str, Any]) -> None:
        self.module, self.function, self.options = module, function, options

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if content := disk_cache.load(*self._entry(sig)):
            target_context.refresh()
            signature, parts = pickle.loads(content)
            if signature == sig:  # the name holds only a description of it
                return CompileResult._rebuild(target_context, *parts)
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if not cres.library.has_dynamic_globals:  # addresses that hold in this process only
            disk_cache.save(*self._entry(sig), dumps((sig, cres._reduce())))

    def _entry(self, signature: Any) -> tuple[str, list[Path]]:
        code, sources = _source(self.module)
        key = digest([self.module, repr(self.options), _described(signature)])
        return f"{processor().name}/{digest([code, _compiler()])}/{self.function}-{key}", sources


@cache
def _source(module: str) -> tuple[str, list[Path]]:
    """The hash and the files of all that a module imports, since a kernel holds the code that it calls."""
    hashes = fingerprint(module_files(module))
    return digest(hashes), [PACKAGE.parent / name for name in hashes]


def _compiler() -> list[Any]:
    versions = [sys.version, numba.__version__, llvmlite.__version__, llvm.llvm_version_info, np.__version__]
    settings = [repr(getattr(numba.config, name, None)) for name in SETTINGS]
    return [llvm.get_process_triple(), processor(), versions, settings]


def _described(kind: Any) -> Any:
    """numba's name for a named tuple omits its fields, and their order is in the machine code."""
    if isinstance(kind, types.NamedTuple | types.NamedUniTuple):
        return [kind.instance_class.__module__, str(kind), kind.fields, _described(kind.types)]
    if isinstance(kind, types.Tuple | types.UniTuple):
        return _described(kind.types)
    return [_described(part) for part in kind] if isinstance(kind, tuple) else str(kind)
