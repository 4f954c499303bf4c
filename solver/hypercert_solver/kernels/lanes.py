"""Eight floats at a time, for kernels whose loops are too short for the compiler to vectorize.

In a kernel, such *lanes* have + − * / with each other and with floats, and the functions below, all
lane by lane. They become LLVM's vectors, which it splits up to suit any processor.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.typing import Signature
from numba.extending import lower_builtin, models, register_model, type_callable

from .hints import emit_prefetch

WIDTH = 8

_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_ZEROS = ir.Constant(_VECTOR, [0.0] * WIDTH)
_LANE = [cgutils.int32_t(lane) for lane in range(WIDTH)]


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


_LANES = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))

Emit = Callable[..., ir.Value | None]


def _converted(
    context: BaseContext, builder: ir.IRBuilder, kind: types.Type, value: ir.Value
) -> ir.Value:
    """An array as its address, an integer as a position, and a float in every lane."""
    if isinstance(kind, types.Array):
        return context.make_array(kind)(context, builder, value).data
    if isinstance(kind, types.Integer):
        return context.cast(builder, value, kind, types.intp)
    return _packed(builder, [value] * WIDTH) if isinstance(kind, types.Float) else value


def _packed(builder: ir.IRBuilder, values: Sequence[ir.Value]) -> ir.Value:
    vector = _ZEROS
    for lane, value in zip(_LANE, values, strict=True):
        vector = builder.insert_element(vector, value, lane)
    return vector


def _lowering(emit: Emit) -> Callable[..., ir.Value]:
    def lower(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, values: list[ir.Value]
    ) -> ir.Value:
        given = zip(signature.args, values, strict=True)
        result = emit(builder, *(_converted(context, builder, *pair) for pair in given))
        return context.get_dummy_value() if result is None else result

    return lower


def _primitive(result: types.Type) -> Callable[[Emit], Callable[..., Any]]:
    """A function for kernels, from one that takes a builder too and emits its instructions."""

    def define(emit: Emit) -> Callable[..., Any]:
        type_callable(emit)(lambda context: lambda a, b=None, c=None, d=None: result)
        lower_builtin(emit, types.VarArg(types.Any))(_lowering(emit))
        return emit

    return define


def _define_operator(instruction: str, *functions: Callable[..., object]) -> None:
    emit = _lowering(lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"]))
    for function in functions:
        type_callable(function)(lambda context: lambda a, b: _LANES if _LANES in (a, b) else None)
        for kinds in (
            (_LanesType, _LanesType),
            (_LanesType, types.Float),
            (types.Float, _LanesType),
        ):
            lower_builtin(function, *kinds)(emit)


_define_operator("fadd", operator.add, operator.iadd)
_define_operator("fsub", operator.sub)
_define_operator("fmul", operator.mul)
_define_operator("fdiv", operator.truediv)


def _address(builder: ir.IRBuilder, array: ir.Value, at: ir.Value) -> ir.Value:
    return builder.bitcast(builder.gep(array, [at]), _VECTOR.as_pointer())


def _addresses(
    builder: ir.IRBuilder, array: ir.Value, positions: ir.Value, at: ir.Value
) -> list[ir.Value]:
    first = builder.gep(positions, [at])
    loaded = [builder.load(builder.gep(first, [lane])) for lane in _LANE]
    return [builder.gep(array, [builder.zext(position, at.type)]) for position in loaded]


@_primitive(_LANES)
def full(builder: ir.IRBuilder, value: ir.Value) -> ir.Value:
    """One float, in every lane."""
    return value


@_primitive(_LANES)
def load(builder: ir.IRBuilder, array: ir.Value, at: ir.Value) -> ir.Value:
    """``array[at : at + WIDTH]``."""
    return builder.load(_address(builder, array, at), align=8)


@_primitive(types.none)
def store(builder: ir.IRBuilder, array: ir.Value, at: ir.Value, values: ir.Value) -> None:
    builder.store(values, _address(builder, array, at), align=8)


@_primitive(_LANES)
def gather(builder: ir.IRBuilder, array: ir.Value, positions: ir.Value, at: ir.Value) -> ir.Value:
    """``array[positions[at : at + WIDTH]]``, for positions of 32 bits."""
    return _packed(builder, [builder.load(a) for a in _addresses(builder, array, positions, at)])


@_primitive(types.none)
def add_at(
    builder: ir.IRBuilder, array: ir.Value, positions: ir.Value, at: ir.Value, values: ir.Value
) -> None:
    """Add to the entries that ``gather`` would read. A position may be repeated."""
    for lane, address in zip(_LANE, _addresses(builder, array, positions, at), strict=True):
        value = builder.extract_element(values, lane)
        builder.store(builder.fadd(builder.load(address), value), address)


@_primitive(types.none)
def prefetch_at(builder: ir.IRBuilder, array: ir.Value, positions: ir.Value, at: ir.Value) -> None:
    """Start loading the entries that ``gather`` would read."""
    for address in _addresses(builder, array, positions, at):
        emit_prefetch(builder, address)


@_primitive(_LANES)
def larger(builder: ir.IRBuilder, a: ir.Value, b: ir.Value) -> ir.Value:
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


@_primitive(_LANES)
def clip(builder: ir.IRBuilder, value: ir.Value, least: ir.Value, most: ir.Value) -> ir.Value:
    raised = larger(builder, value, least)
    return builder.select(builder.fcmp_ordered("<", raised, most), raised, most)


@_primitive(_LANES)
def if_above(builder: ir.IRBuilder, a: ir.Value, b: ir.Value, value: ir.Value) -> ir.Value:
    """The value where a > b, and 0 elsewhere."""
    return builder.select(builder.fcmp_ordered(">", a, b), value, _ZEROS)


@_primitive(_LANES)
def if_at_least(builder: ir.IRBuilder, a: ir.Value, b: ir.Value, value: ir.Value) -> ir.Value:
    """The value where a ≥ b, and 0 elsewhere."""
    return builder.select(builder.fcmp_ordered(">=", a, b), value, _ZEROS)


@_primitive(_LANES)
def sqrt(builder: ir.IRBuilder, value: ir.Value) -> ir.Value:
    kind = ir.FunctionType(_VECTOR, [_VECTOR])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.sqrt.v{WIDTH}f64")
    return builder.call(function, [value])


@_primitive(_LANES)
def total(builder: ir.IRBuilder, value: ir.Value) -> ir.Value:
    """The sum of the lanes, in every lane."""
    for bit in range(WIDTH.bit_length() - 1):
        swapped = [lane ^ 1 << bit for lane in range(WIDTH)]
        mask = ir.Constant(ir.VectorType(cgutils.int32_t, WIDTH), swapped)
        value = builder.fadd(value, builder.shuffle_vector(value, value, mask))
    return value


@_primitive(types.boolean)
def all_equal(builder: ir.IRBuilder, a: ir.Value, b: ir.Value) -> ir.Value:
    differing = builder.bitcast(builder.fcmp_unordered("!=", a, b), ir.IntType(WIDTH))
    return builder.icmp_unsigned("==", differing, differing.type(0))
