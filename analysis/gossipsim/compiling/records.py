"""Compiled objects with named fields, which the engine holds by their addresses."""

import itertools
from dataclasses import dataclass
from typing import Any

from numba import types
from numba.core import cgutils
from numba.experimental import structref

from .calls import intrinsic

_numbers = itertools.count(1)


class RecordType(types.StructRef):  # type: ignore[misc]
    """Each layout gets a subclass, since Numba finds methods by the class of a type."""


@dataclass(frozen=True)
class Record:
    kind: Any
    # For compiled code. An address keeps its object alive until it is dropped.
    address_of: Any
    at: Any
    drop: Any


def make_record(name: str, fields: dict[str, Any]) -> Record:
    own_class = structref.register(type(f"{name}_{next(_numbers)}", (RecordType,), {}))
    kind = own_class(list(fields.items()))

    def object_at(context: Any, builder: Any, address: Any) -> Any:
        found = cgutils.create_struct_proxy(kind)(context, builder)
        found.meminfo = builder.inttoptr(address, found.meminfo.type)
        return found._getvalue()

    def lower_address(context: Any, builder: Any, _: Any, values: Any) -> Any:
        context.nrt.incref(builder, kind, values[0])
        held = cgutils.create_struct_proxy(kind)(context, builder, values[0])
        return builder.ptrtoint(held.meminfo, cgutils.intp_t)

    def lower_at(context: Any, builder: Any, _: Any, values: Any) -> Any:
        found = object_at(context, builder, values[0])
        context.nrt.incref(builder, kind, found)
        return found

    def lower_drop(context: Any, builder: Any, _: Any, values: Any) -> Any:
        context.nrt.decref(builder, kind, object_at(context, builder, values[0]))
        return values[0]

    return Record(kind,
                  intrinsic(lambda _, held: (types.intp(kind), lower_address)),
                  intrinsic(lambda _, address: (kind(types.intp), lower_at)),
                  intrinsic(lambda _, address: (types.intp(types.intp), lower_drop)))
