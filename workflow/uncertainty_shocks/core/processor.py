"""The processor that machine code is made for."""

from typing import NamedTuple

import llvmlite.binding as llvm
import numba


class Processor(NamedTuple):
    name: str
    features: str


def processor() -> Processor:
    """This machine's, unless NUMBA_CPU_NAME or NUMBA_CPU_FEATURES says otherwise."""
    name, features = numba.config.CPU_NAME, numba.config.CPU_FEATURES  # type: ignore[attr-defined]
    return Processor(
        llvm.get_host_cpu_name() if name is None else name, _host_features() if features is None else features
    )


def _host_features() -> str:
    try:
        return llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on every platform
        return ""
