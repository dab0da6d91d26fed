"""A vector of LANES floats for kernels, with +, −, × and ÷ lane by lane.

A Kalman filter waits on its own previous step, so one chain leaves the processor idle. numba's loop
vectoriser keeps the state of several filters in memory; with this type it stays in registers. LLVM splits
the vector to fit whatever processor it runs on. Every lane goes through the same instructions, so a chain's
numbers do not depend on its lane. These functions can be called from kernels only.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

LANES = 16
VECTOR = ir.VectorType(ir.DoubleType(), LANES)
ROWS = types.Array(types.float64, 2, "C")


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


LANES_TYPE = _Lanes()
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, VECTOR))


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.gep(builder.bitcast(data, VECTOR.as_pointer()), [arguments[1]])


def _as_vector(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if kind == LANES_TYPE:
        return value
    number = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(VECTOR(ir.Undefined), number, cgutils.int32_t(0))
    return builder.shuffle_vector(first, first, ir.VectorType(cgutils.int32_t, LANES)([0] * LANES))


@intrinsic
def _load(typing_context: Any, rows: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, arguments), align=8)

    return (LANES_TYPE(rows, types.intp), generate) if rows == ROWS else None


@intrinsic
def _store(typing_context: Any, rows: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _row_pointer(context, builder, signature, arguments), align=8)

    return (types.none(rows, types.intp, LANES_TYPE), generate) if rows == ROWS else None


@intrinsic
def _repeated(typing_context: Any, number: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_vector(context, builder, number, arguments[0])

    return LANES_TYPE(number), generate


@intrinsic
def _root(typing_context: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind, name = ir.FunctionType(VECTOR, [VECTOR]), f"llvm.sqrt.v{LANES}f64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)

    return LANES_TYPE(LANES_TYPE), generate


@intrinsic
def _choose(typing_context: Any, flag: Any, chosen: Any, otherwise: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered("!=", arguments[0], VECTOR(None)), *arguments[1:])

    return LANES_TYPE(LANES_TYPE, LANES_TYPE, LANES_TYPE), generate


def _define(instruction: str, *operators: Any) -> None:
    @intrinsic
    def apply(typing_context: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            vectors = [_as_vector(context, builder, *pair) for pair in zip(signature.args, arguments)]
            return getattr(builder, instruction)(*vectors, flags=["contract"])

        return LANES_TYPE(left, right), generate

    compiled: Any = apply

    def implementation(left, right):  # type: ignore[no-untyped-def]  # numba compares annotations too
        return (lambda left, right: compiled(left, right)) if LANES_TYPE in (left, right) else None

    for function in operators:
        overload(function, jit_options={"forceinline": True})(implementation)


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul, operator.imul)
_define("fdiv", operator.truediv, operator.itruediv)

# Rows belong to C-contiguous arrays (rows, LANES). As everywhere in a kernel, bounds are not checked.
load: Any = _load  # load(rows, index)
store: Any = _store  # store(rows, index, value)
repeated: Any = _repeated  # repeated(number): the same in every lane
choose: Any = _choose  # choose(flag, chosen, otherwise): the last where the flag is zero
root: Any = _root  # root(value): the square root
