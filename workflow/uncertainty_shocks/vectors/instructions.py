"""LLVM's instructions on vectors of floats, for any number of lanes.

LLVM splits a vector to fit whatever processor it runs on. Every lane goes through the same instructions, so a
chain's numbers do not depend on its lane.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils


def vector_of(lanes: int) -> Any:
    return ir.VectorType(ir.DoubleType(), lanes)


def filled(vector: Any, number: float) -> Any:
    """A constant of the type `vector`, the same in every lane."""
    return vector([number] * vector.count)


def broadcast(builder: ir.IRBuilder, vector: Any, number: Any) -> Any:
    """Like `filled`, for a number that is known only at run time."""
    first = builder.insert_element(vector(ir.Undefined), number, cgutils.int32_t(0))
    return builder.shuffle_vector(first, first, filled(ir.VectorType(cgutils.int32_t, vector.count), 0))


def arithmetic(builder: ir.IRBuilder, instruction: str, left: Any, right: Any) -> Any:
    """As in any kernel, a product may fuse with a sum, and nothing is reordered."""
    return getattr(builder, instruction)(left, right, flags=["contract"])


def square_root(builder: ir.IRBuilder, value: Any) -> Any:
    kind, name = ir.FunctionType(value.type, [value.type]), f"llvm.sqrt.v{value.type.count}f64"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [value])


def where(builder: ir.IRBuilder, left: Any, relation: str, right: float, chosen: Any, otherwise: Any) -> Any:
    """`chosen` in the lanes where the relation holds, which it never does for a NaN."""
    return builder.select(builder.fcmp_ordered(relation, left, filled(left.type, right)), chosen, otherwise)


# An array may start at any float, so no more than a float's alignment is promised.
def read(builder: ir.IRBuilder, vectors: Any, index: Any) -> Any:
    return builder.load(builder.gep(vectors, [index]), align=8)


def write(builder: ir.IRBuilder, vectors: Any, index: Any, value: Any) -> None:
    builder.store(value, builder.gep(vectors, [index]), align=8)
