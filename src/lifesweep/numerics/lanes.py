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
def dot_rows(
    typing_context: Any, table: Any, rows: Any, weights: Any, other: Any, start: Any, length: Any
) -> Any:
    """The sum over k of weights[k] x (table.flat[rows[k]:] . other.flat[start:]), to `length`.

    The compiler leaves a loop this short in scalars. This one goes by fours, and then by ones.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        _, firsts, factors, _, place, end = arguments
        terms = list(
            zip(*(cgutils.unpack_tuple(builder, a) for a in (firsts, factors)), strict=True)
        )
        index, whole = ir.IntType(32), builder.and_(end, end.type(-4))

        def fetch(argument: int, at: Any, width: int) -> Any:
            array = signature.args[argument]
            data = make_array(array)(context, builder, arguments[argument]).data
            kind = ir.VectorType(context.get_data_type(array.dtype), width)
            vector = builder.load(
                builder.bitcast(builder.gep(data, [at]), kind.as_pointer()), align=4, typ=kind
            )
            return builder.fpext(vector, ir.VectorType(ir.DoubleType(), width))

        def shuffled(vector: Any, *order: int) -> Any:
            return builder.shuffle_vector(vector, vector, ir.VectorType(index, len(order))(order))

        def summed(first: Any, last: Any, width: int) -> Any:
            zero, fused = ir.VectorType(ir.DoubleType(), width)(None), ("contract", "nsz")
            total = cgutils.alloca_once_value(builder, zero)
            with cgutils.for_range_slice(builder, first, last, end.type(width)) as (column, _):
                mixed = zero
                for row, weight in terms:
                    weight = shuffled(builder.insert_element(zero, weight, index(0)), *[0] * width)
                    term = builder.fmul(
                        weight, fetch(0, builder.add(row, column), width), flags=fused
                    )
                    mixed = builder.fadd(mixed, term, flags=fused)
                mixed = builder.fmul(
                    mixed, fetch(3, builder.add(place, column), width), flags=fused
                )
                builder.store(builder.fadd(builder.load(total), mixed, flags=fused), total)
                body = builder.block
            body.terminator.set_metadata("llvm.loop", _rolled(builder.module))
            return builder.load(total)

        fours = summed(end.type(0), whole, 4)
        fours = builder.fadd(shuffled(fours, 0, 1), shuffled(fours, 2, 3))
        fours = builder.fadd(shuffled(fours, 0), shuffled(fours, 1))
        return builder.extract_element(builder.fadd(fours, summed(whole, end, 1)), index(0))

    if table.layout == other.layout == "C" and rows.dtype == types.intp:
        return types.float64(table, rows, weights, other, types.intp, types.intp), generate
    return None


def _rolled(module: Any) -> Any:
    """A loop's mark that it is too short to unroll. Such a mark must begin with itself."""
    never = module.add_metadata([ir.MetaDataString(module, "llvm.loop.unroll.disable")])
    mark = ir.values.MDValue(module, [never], name=str(len(module.metadata)))
    mark.operands = (mark, never)
    return mark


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
