"""Handlers with cheaper memory. Numba's atomic counts and malloc would take a third of their time.

A run keeps to one thread, so its objects need no atomic counts. Only the keys' values are shared,
and those are marked by a count that no other object reaches.
"""

import itertools
import re
from typing import Any

from llvmlite import binding
from numba import types
from numba.core import cgutils
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime.nrt import _nrt

from ..simulation.engine import engine
from .calls import intrinsic

_SHARED = 1 << 48
_ALLOCATE, _DESTROY = engine.compiled_memory(_nrt.c_helpers["MemInfo_alloc_aligned"],
                                             _nrt.c_helpers["MemInfo_call_dtor"])
_CALLS = re.compile(r"(\bcall .*)@NRT_(incref|decref|MemInfo_alloc_aligned)\(")
_numbers = itertools.count(1)


def _counter(name: str, change: int) -> str:
    return f"""
define internal void @own_{name}(ptr %block) alwaysinline {{
  %is_null = icmp eq ptr %block, null
  br i1 %is_null, label %done, label %look
look:
  %count = load atomic i64, ptr %block unordered, align 8
  %is_shared = icmp uge i64 %count, {_SHARED}
  br i1 %is_shared, label %shared, label %own
shared:
  %before = atomicrmw add ptr %block, i64 {change} monotonic
  ret void
own:
  %after = add i64 %count, {change}
  store i64 %after, ptr %block
  %is_last = icmp eq i64 %after, 0
  br i1 %is_last, label %destroy, label %done
destroy:
  call void inttoptr (i64 {_DESTROY} to ptr)(ptr %block)
  ret void
done:
  ret void
}}"""


_OWN_FUNCTIONS = _counter("incref", 1) + _counter("decref", -1) + f"""
define internal noalias ptr @own_MemInfo_alloc_aligned(i64 %bytes, i32 %alignment) alwaysinline {{
  %block = call ptr inttoptr (i64 {_ALLOCATE} to ptr)(i64 %bytes, i32 %alignment)
  ret ptr %block
}}"""


def with_own_memory(library: Any, function: str) -> tuple[Any, str]:
    """A copy of a compiled function and all that it calls: its library, and its name there."""
    name = f"gossipsim_handler_{next(_numbers)}"
    with global_compiler_lock:
        module = binding.parse_assembly(
            _CALLS.sub(r"\1@own_\2(", library.get_llvm_str()) + _OWN_FUNCTIONS)
        for each in module.functions:
            if each.name == function:
                each.name = name
            elif not each.is_declaration:
                each.linkage = "internal"
        copy = library.codegen.create_library(name)
        copy.add_llvm_module(module)
        copy.finalize()
    return copy, name


def _marker(change: int) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        for _, block in context.nrt.get_meminfos(builder, signature.args[0], values[0]):
            with builder.if_then(cgutils.is_not_null(builder, block)):
                builder.atomic_rmw("add", builder.bitcast(block, cgutils.intp_t.as_pointer()),
                                   cgutils.intp_t(change), "monotonic")
        return context.get_dummy_value()
    return intrinsic(lambda _, values: (types.none(values), lower))


mark_shared, unmark_shared = _marker(_SHARED), _marker(-_SHARED)
