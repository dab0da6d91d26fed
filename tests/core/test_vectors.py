"""The vector code is still found under its earlier names."""

from importlib import import_module

import pytest


@pytest.mark.parametrize(
    ("package", "module", "names"),
    [
        ("volatility", "lanes", "LANES VECTOR ROWS LANES_TYPE load store repeated choose root"),
        ("wishart", "tracing", "LANES VECTOR BITS ROUNDER ONE_BITS Rule Tape Traced code_of"),
        ("wishart", "loops", "Step WORD VECTOR_BYTES SKIP ADD WRITE Loop lanes"),
    ],
)
def test_an_earlier_module_has_the_same_objects(package, module, names):
    old, new = (import_module(f"uncertainty_shocks.{parent}.{module}") for parent in (package, "vectors"))
    assert all(getattr(old, name) is getattr(new, name) for name in names.split())
