"""Numba's compiler, less the work that a kernel does not need. That is a third of its time.

The methods that are replaced here are private. If Numba renames one, its work is just done again.
"""

import contextlib
import operator
from collections.abc import Callable, Iterator, Sequence
from types import FunctionType
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.base import BaseContext
from numba.core.compiler import Compiler
from numba.core.typing import Context, Signature
from numba.extending import lower_builtin, type_callable


def _extreme(beats: Callable[[Any, Any], bool]) -> Callable[..., None]:
    """``min`` or ``max`` of two or three numbers. Numba compiles its own for each pair of types."""

    def extreme(*numbers: float) -> None: ...

    type_callable(extreme)(
        lambda context: lambda a, b, c=None: context.unify_types(a, b, *[c] * (c is not None))
    )

    @lower_builtin(extreme, types.VarArg(types.Any))
    def lower(
        context: BaseContext, builder: ir.IRBuilder, given: Signature, values: Sequence[ir.Value]
    ) -> ir.Value:
        kind = given.return_type
        test = context.get_function(beats, types.boolean(kind, kind))
        pairs = zip(values, given.args, strict=True)
        best, *others = (context.cast(builder, value, own, kind) for value, own in pairs)
        for other in others:
            best = builder.select(test(builder, (other, best)), other, best)
        return best

    return extreme


_BUILTINS = {"min": _extreme(operator.lt), "max": _extreme(operator.gt), "int": types.int64}


# They serve closures, whole-array expressions and literals, of which a kernel has none.
_IDLE_PASSES = {
    *("InlineClosureLikes", "MakeFunctionToJitFunction", "InlineInlinables", "InlineOverloads"),
    *("NopythonRewrites", "LiteralUnroll", "LiteralPropagationSubPipelinePass", "WithLifting"),
}


@contextlib.contextmanager
def _remembering(typing: Context) -> Iterator[None]:
    """Numba works out the type of each call afresh, on every sweep over a function."""
    resolve, known = type(typing).resolve_function_type, {}

    def remembered(function: object, arguments: Sequence[object], named: Any) -> object:
        if named or not all(isinstance(argument, types.Type) for argument in arguments):
            return resolve(typing, function, arguments, named)
        if (key := (function, *arguments)) not in known:
            known[key] = resolve(typing, function, arguments, named)
        return known[key]

    outer, typing.resolve_function_type = vars(typing).get("resolve_function_type"), remembered
    try:
        yield
    finally:
        del typing.resolve_function_type
        if outer:
            typing.resolve_function_type = outer


class KernelCompiler(Compiler):
    """It leaves out the passes over each function, which those over the module would repeat."""

    def compile_extra(self, func: FunctionType) -> object:
        with contextlib.suppress(AttributeError):
            library = self.state.targetctx.codegen().create_library(func.__qualname__)
            library.enable_object_caching()
            self._prepare(library)
            self.state.library = library
        names = _BUILTINS | func.__globals__
        func = FunctionType(func.__code__, names, None, func.__defaults__, func.__closure__)
        with _remembering(self.state.typingctx):
            return super().compile_extra(func)

    def define_pipelines(self) -> list[Any]:
        (pipeline,) = pipelines = super().define_pipelines()
        pipeline.passes = [step for step in pipeline.passes if step[0].__name__ not in _IDLE_PASSES]
        return pipelines

    def _prepare(self, library: Any) -> None:
        layout = library.codegen._data_layout
        library._optimize_functions = lambda module: setattr(module, "data_layout", layout)


class HelperCompiler(KernelCompiler):
    """A helper is optimized, and becomes machine code, only as a part of each kernel."""

    def _prepare(self, library: Any) -> None:
        super()._prepare(library)
        module, _ = library._final_module, library._shared_module  # Both must exist.

        def put_aside() -> None:
            library._shared_module = module.clone()
            for own, shared in zip(module.functions, library._shared_module.functions, strict=True):
                if not own.is_declaration:
                    own.linkage, shared.linkage = "available_externally", "linkonce_odr"

        library._optimize_final_module = put_aside
