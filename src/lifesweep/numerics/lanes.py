"""Scratch space for working on a batch of points at once, one in each vector lane.

The compiler vectorises a long loop only if it knows that its writes cannot change what it reads.
It knows that of rows of a fixed length on the kernel's own stack, and not of ordinary arrays.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numba.np.arrayobj import make_array, populate_array

from lifesweep.numerics.jit import inline
from lifesweep.numerics.quadrature import Array

LANES = 64
_WIDTH = 8  # doubles in the widest vector register


def _intrinsic(typer: Callable[..., Any]) -> Callable[..., Any]:
    """A function written in the compiler's own instructions. Callers omit the first argument."""
    return intrinsic(prefer_literal=True)(typer)  # type: ignore[return-value]


@_intrinsic
def scratch(typing_context: Any, rows: Any) -> Any:
    """Uninitialised `rows` x LANES doubles, which last until the calling function returns."""
    if not isinstance(rows, types.IntegerLiteral):
        return None
    kind, size = types.float64[:, ::1], np.dtype(float).itemsize

    def generate(context: Any, builder: Any, *_: Any) -> Any:
        double = context.get_data_type(types.float64)
        data = cgutils.alloca_once(builder, double, size=rows.literal_value * LANES)
        data.align = size * _WIDTH
        array = make_array(kind)(context, builder)
        shape, strides = (
            [context.get_constant(types.intp, n) for n in pair]
            for pair in ((rows.literal_value, LANES), (size * LANES, size))
        )
        populate_array(array, data, shape, strides, itemsize=size, meminfo=None)
        return array._getvalue()

    return kind(rows), generate


@_intrinsic
def copy_four(typing_context: Any, source: Any, start: Any, target: Any, place: Any) -> Any:
    """target.flat[place : place + 4] = source.flat[start : start + 4], as one vector move."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        four = ir.VectorType(ir.DoubleType(), 4)

        def address(index: int) -> Any:
            data = make_array(signature.args[index])(context, builder, arguments[index]).data
            return builder.bitcast(builder.gep(data, [arguments[index + 1]]), four.as_pointer())

        builder.store(builder.load(address(0), align=8, typ=four), address(2), align=8)

    if source.layout == target.layout == "C" and source.dtype == target.dtype == types.float64:
        return types.void(source, types.intp, target, types.intp), generate
    return None


@_intrinsic
def dot_fours(
    typing_context: Any, table: Any, rows: Any, weights: Any, column: Any, other: Any, start: Any
) -> Any:
    """The sum over k of weights[k] x table.flat[rows[k] + column :][:4] . other.flat[start:][:4].

    The compiler leaves a loop this short in scalars.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        four, fast = ir.VectorType(ir.DoubleType(), 4), ("contract",)
        lanes = ir.VectorType(ir.IntType(32), 4)

        def fetch(index: int, place: Any) -> Any:
            data = make_array(signature.args[index])(context, builder, arguments[index]).data
            kind = ir.VectorType(context.get_data_type(signature.args[index].dtype), 4)
            address = builder.bitcast(builder.gep(data, [place]), kind.as_pointer())
            vector = builder.load(address, align=4, typ=kind)
            return vector if kind == four else builder.fpext(vector, four)

        def shuffled(vector: Any, *order: int) -> Any:
            return builder.shuffle_vector(vector, vector, lanes(order))

        total = None
        for row, weight in zip(
            *(cgutils.unpack_tuple(builder, a) for a in arguments[1:3]), strict=True
        ):
            weight = shuffled(
                builder.insert_element(four(None), weight, lanes.element(0)), 0, 0, 0, 0
            )
            term = builder.fmul(weight, fetch(0, builder.add(row, arguments[3])), flags=fast)
            total = term if total is None else builder.fadd(total, term, flags=fast)
        total = builder.fmul(total, fetch(4, arguments[5]))
        total = builder.fadd(total, shuffled(total, 2, 3, 2, 3))
        return builder.extract_element(
            builder.fadd(total, shuffled(total, 1, 1, 3, 3)), lanes.element(0)
        )

    if table.layout == other.layout == "C" and rows.dtype == types.intp:
        return types.float64(table, rows, weights, types.intp, other, types.intp), generate
    return None


@_intrinsic
def pick(typing_context: Any, condition: Any, first: Any, second: Any) -> Any:
    """`first if condition else second`, for tuples of doubles that are both loaded already.

    From a branch, the compiler would choose between their addresses, and load each lane singly.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = zip(*(cgutils.unpack_tuple(builder, each) for each in arguments[1:]), strict=True)
        return context.make_tuple(builder, first, [builder.select(arguments[0], *p) for p in pairs])

    return first(types.boolean, first, first), generate


@inline
def whole_vectors(count: int) -> int:
    """The count rounded up, so that no loop ends in a slow remainder."""
    return (count + _WIDTH - 1) // _WIDTH * _WIDTH


@inline
def pad(batch: Array, count: int) -> int:
    """Repeat the first lane up to whole vectors, and give the new count."""
    for lane in range(count, whole_vectors(count)):
        for row in range(len(batch)):
            batch[row, lane] = batch[row, 0]
    return whole_vectors(count)
