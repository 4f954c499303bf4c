"""A hint that an entry will soon be needed. In a long loop body, the processor cannot see that."""

from collections.abc import Callable, Sequence

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.typing import Context, Signature
from numba.extending import lower_builtin, type_callable


def prefetch(array: np.ndarray, position: int) -> None:
    """Start loading ``array[position]`` into the cache."""


@type_callable(prefetch)
def _type(context: Context) -> Callable[[types.Type, types.Type], types.Type]:
    return lambda array, position: types.none


@lower_builtin(prefetch, types.Array, types.Integer)
def _lower(
    context: BaseContext, builder: ir.IRBuilder, signature: Signature, arguments: Sequence[ir.Value]
) -> ir.Value:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    offset = context.cast(builder, arguments[1], signature.args[1], types.intp)
    emit_prefetch(builder, builder.gep(data, [offset]))
    return context.get_dummy_value()


def emit_prefetch(builder: ir.IRBuilder, entry: ir.Value) -> None:
    address, word = builder.bitcast(entry, cgutils.voidptr_t), cgutils.int32_t
    kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
    function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
    builder.call(function, [address, word(0), word(3), word(1)])  # To read, to keep, as data.
