"""Tells an edited class or measure, so that resuming and merging never mix two versions."""

import dis
import hashlib
import inspect
from collections.abc import Iterable, Iterator
from contextlib import suppress
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from .inputs import is_frame, is_series, is_sparse


def digest_of(members: Iterable[tuple[str, object]]) -> str:
    """Of functions, and the constants, arrays and functions of their own file that they name."""
    digest = hashlib.sha256()
    seen: set[int] = set()
    for part in _named_parts(members, seen):
        digest.update(part if isinstance(part, bytes) else part.encode(errors="replace"))
    return digest.hexdigest()[:16]


def _named_parts(members: Iterable[tuple[str, object]], seen: set[int]) -> Iterator[str | bytes]:
    for name, member in members:
        for part in _parts(getattr(member, "__func__", member), seen):
            yield name
            yield part


def _parts(value: Any, seen: set[int]) -> Iterator[str | bytes]:
    if isinstance(value, (int, float, str, np.generic)):
        yield str(value)
    elif id(value) in seen:
        return
    elif isinstance(value, FunctionType):
        seen.add(id(value))
        yield _source(value)
        yield from _named_parts(_named_by(value), seen)
    elif _is_array(value):
        yield from _array_parts(value)
    elif isinstance(value, (tuple, list, dict)):
        seen.add(id(value))
        items = list(value.values() if isinstance(value, dict) else value)
        # A list of plain numbers is as likely a record that the code itself keeps.
        if isinstance(value, tuple) or any(map(_holds_arrays, items)):
            yield from (part for item in items for part in _parts(item, seen))


def _is_array(value: object) -> bool:
    return isinstance(value, np.ndarray) or is_frame(value) or is_series(value) or is_sparse(value)


def _holds_arrays(value: object) -> bool:
    return any(map(_is_array, value if isinstance(value, (tuple, list)) else [value]))


def _array_parts(value: Any) -> Iterator[str | bytes]:
    yield str(value.shape)
    entries = value.tocoo() if is_sparse(value) else None
    for array in map(np.asarray, [value] if entries is None
                     else [entries.row, entries.col, entries.data]):
        yield repr(array.tolist()) if array.dtype == object else array.tobytes()


def _source(function: FunctionType) -> str:
    try:
        return inspect.getsource(function)
    except (OSError, SyntaxError):
        code = function.__code__
        constants = [each for each in code.co_consts if isinstance(each, (int, float, str))]
        return repr((code.co_code, code.co_names, constants))


def _named_by(function: FunctionType) -> Iterator[tuple[str, object]]:
    values = {name: function.__globals__.get(name) for name in _global_names(function.__code__)}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):  # It is not set yet.
            values[name] = cell.cell_contents
    for name, value in sorted(values.items()):
        if not isinstance(value, FunctionType) or value.__globals__ is function.__globals__:
            yield name, value


def _global_names(code: CodeType) -> set[str]:
    own = {step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"}
    return own.union(*(_global_names(inner) for inner in code.co_consts
                       if isinstance(inner, CodeType)))
