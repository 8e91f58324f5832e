"""How compiled code reaches the engine. Its other side is sim/python/compiled_call.hpp."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.extending import intrinsic as untyped_intrinsic
from numba.extending import models, register_model

from ..simulation.engine import engine


class AgentType(types.Opaque):  # type: ignore[misc]
    """To compiled code, an agent is a pointer to the present call."""


class RoundType(types.Opaque):  # type: ignore[misc]
    """So is a round."""


register_model(AgentType)(models.OpaqueModel)
register_model(RoundType)(models.OpaqueModel)

AGENT, ROUND = AgentType("agent"), RoundType("round")
_WORD, _REAL, _BYTES = ir.IntType(64), ir.DoubleType(), ir.IntType(8).as_pointer()
_NUMBERS = ir.LiteralStructType([_REAL.as_pointer(), _WORD])
_SERVICE = ir.FunctionType(ir.IntType(32),
                           [_BYTES, _WORD, _WORD, _REAL, _NUMBERS.as_pointer(), _WORD])
_VECTOR = types.float64[::1]
_SERVICES = engine.compiled_services()
_OFFSETS = engine.compiled_offsets()


def intrinsic(typer: Callable[..., Any]) -> Any:
    return untyped_intrinsic(typer)


def member(name: str) -> Any:
    """A function of the call that reads this member of it."""
    kind = types.float64 if name == "number" else types.int64

    def read(_typing: Any, call: Any) -> Any:
        return kind(call), lambda context, builder, _, values: _load(builder, values[0], name)

    return intrinsic(read)


def service(name: str, answer: Any = types.none, is_for_users: bool = True) -> Any:
    """A function of the call, two whole numbers, a real one, and a tuple of vectors or None."""
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        call, first, second, number, vectors = values
        given = [(kind, value) for kind, value
                 in zip(signature.args[-1], cgutils.unpack_tuple(builder, vectors))
                 if not _is_left_out(kind)]
        arrays = [_as_vector(context, builder, *each) for each in given]
        room = cgutils.alloca_once(builder, _NUMBERS, size=max(len(arrays), 1))
        for place, (kind, value) in enumerate(arrays):
            array = context.make_array(kind)(context, builder, value)
            builder.store(cgutils.make_anonymous_struct(builder, [array.data, array.nitems]),
                          cgutils.gep(builder, room, place))
        function = builder.inttoptr(_WORD(_SERVICES[name]), _SERVICE.as_pointer())
        status = builder.call(function, [call, first, second, number, room, _WORD(len(arrays))])
        for (before, _), (kind, value) in zip(given, arrays):
            if kind != before:
                context.nrt.decref(builder, kind, value)
        # The engine has kept the cause, and raises that instead.
        with builder.if_then(cgutils.is_not_null(builder, status), likely=False):
            context.call_conv.return_user_exc(builder, RuntimeError, (f"{name} has failed",))
        if answer is types.none:
            return context.get_dummy_value()
        if answer is types.float64:
            return _load(builder, call, "number")
        return context.cast(builder, _load(builder, call, "whole"), types.int64, answer)

    def ask(_typing: Any, call: Any, first: Any, second: Any, number: Any, vectors: Any) -> Any:
        for kind in (first, second):
            if not isinstance(kind, (types.Integer, types.Boolean)):
                raise TypingError(f"{name} takes whole numbers for links, kinds, tags and counts, "
                                  f"not {kind}")
        for kind in vectors if is_for_users else ():
            _check_vector(kind, name)
        return answer(call, types.int64, types.int64, types.float64, vectors), lower

    return intrinsic(ask)


def _load(builder: Any, call: Any, name: str) -> Any:
    place = cgutils.gep(builder, call, _OFFSETS[name])
    return builder.load(builder.bitcast(place, (_REAL if name == "number" else _WORD).as_pointer()))


def _is_left_out(kind: Any) -> bool:
    return isinstance(kind, (types.NoneType, types.Omitted))


def _check_vector(kind: Any, name: str) -> None:
    kind = kind.type if isinstance(kind, types.Optional) else kind
    is_row = getattr(kind, "ndim", 1) <= 1
    entries = (kind.types if isinstance(kind, types.BaseTuple) else [getattr(kind, "dtype", kind)])
    if not _is_left_out(kind) and not (is_row and all(
            isinstance(each, (types.Integer, types.Float, types.Boolean)) for each in entries)):
        raise TypingError(f"{name} takes vectors of real numbers, not {kind}")


def _converted(value: Any) -> Any:
    return np.asarray(value).astype(np.float64).ravel()


def _as_vector(context: Any, builder: Any, kind: Any, value: Any) -> tuple[Any, Any]:
    """The array itself if the engine can read it; else a new one, of another type."""
    plain = types.unliteral(kind.type if isinstance(kind, types.Optional) else kind)
    if isinstance(kind, types.Array) and (kind.dtype, kind.layout) == (types.float64, "C"):
        return kind, value
    return _VECTOR, context.compile_internal(builder, _converted, _VECTOR(plain),
                                             [context.cast(builder, value, kind, plain)])


def _as_round(_typing: Any, call: Any) -> Any:
    return ROUND(call), lambda _context, _builder, _, values: values[0]


as_round = intrinsic(_as_round)
