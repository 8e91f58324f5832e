"""A message, for compiled code."""

import operator
from typing import Any, NamedTuple

import numpy as np
from numba import njit, types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed, lower_builtin
from numba.extending import make_attribute_wrapper, models, overload, register_model

from .calls import intrinsic, member, service

_ROWS = types.float64[:, ::1]


class Message(NamedTuple):
    link: int
    kind: int
    number: float
    stamp: int
    vectors: Any


class VectorsType(types.SimpleIterableType):  # type: ignore[misc]
    """The rows of one array, which behave as the interpreter's tuple does."""

    def __init__(self) -> None:
        super().__init__("message.vectors", _ROWS.iterator_type)


class _VectorsModel(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, [("rows", _ROWS)])


def _wrap(_typing: Any, rows: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vectors = cgutils.create_struct_proxy(signature.return_type)(context, builder)
        vectors.rows = values[0]
        return impl_ret_borrowed(context, builder, signature.return_type, vectors._getvalue())
    return VectorsType()(rows), lower


def _iterate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    vectors = cgutils.create_struct_proxy(signature.args[0])(context, builder, values[0])
    return context.get_function("getiter", _ROWS.iterator_type(_ROWS))(builder, [vectors.rows])


def _item(vectors: Any, index: Any) -> Any:
    if not isinstance(vectors, VectorsType):
        return None
    if isinstance(index, types.SliceType):
        return lambda vectors, index: _vectors_of(np.ascontiguousarray(vectors._rows[index]))

    def row(vectors: Any, index: Any) -> Any:
        if not -len(vectors._rows) <= index < len(vectors._rows):
            raise IndexError("the message has no such vector")
        return vectors._rows[index]
    return row if isinstance(index, types.Integer) else None


def _length(vectors: Any) -> Any:
    return (lambda vectors: len(vectors._rows)) if isinstance(vectors, VectorsType) else None


def _truth(vectors: Any) -> Any:
    return (lambda vectors: len(vectors._rows) > 0) if isinstance(vectors, VectorsType) else None


def _falsehood(vectors: Any) -> Any:
    return (lambda vectors: len(vectors._rows) == 0) if isinstance(vectors, VectorsType) else None


def _read_message(call: Any) -> Message:
    rows = np.empty((_count(call), _dimension(call)))
    _copy_vectors(call, 0, 0, 0.0, (rows,))
    return Message(_link(call), _kind(call), _number(call), _stamp(call), _vectors_of(rows))


register_model(VectorsType)(_VectorsModel)
make_attribute_wrapper(VectorsType, "rows", "_rows")
lower_builtin("getiter", VectorsType)(_iterate)
overload(operator.getitem, strict=False)(_item)
overload(len, strict=False)(_length)
overload(bool, strict=False)(_truth)
overload(operator.not_, strict=False)(_falsehood)

_vectors_of = intrinsic(_wrap)
_copy_vectors = service("vectors", is_for_users=False)
_count, _dimension, _link, _kind, _number, _stamp = map(
    member, ("vectors", "dimension", "link", "whole", "number", "stamp"))
read_message = njit(_read_message, no_cpython_wrapper=True, no_cfunc_wrapper=True)
