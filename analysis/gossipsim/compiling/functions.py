"""Copies of a user's functions that Numba can take, with all that they name."""

import inspect
from collections.abc import Iterator
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

from numba import njit
from numba.core.registry import cpu_target

from .rewriting import BUILT_INS, calls_super, rewritten


class Copier:
    """The user's own functions are left as they are, so the class still runs interpreted."""

    def __init__(self, cls: type, options: dict[str, Any]) -> None:
        self._cls = cls
        self._options = options
        self._known: dict[object, Any] = {}

    def compiled(self, function: FunctionType) -> Any:
        """What compiled code calls in its place."""
        if function not in self._known:
            copy = self._bare_copy(function)
            self._known[function] = njit(copy, **self._options)
            self._fill(copy, function)
        return self._known[function]

    def copy(self, function: FunctionType) -> FunctionType:
        copy: FunctionType = self.compiled(function).py_func
        return copy

    def stand_in(self, value: Any) -> Any:
        if isinstance(value, FunctionType) and not _is_known_to_numba(value):
            return self.compiled(value)
        if isinstance(value, type) and value in self._cls.__mro__[:-1]:
            return self._namespace(value, value.__mro__)
        return value

    def _namespace(self, key: object, bases: tuple[type, ...]) -> ModuleType:
        """For `Base.on_wake(self, agent)` and `Mine.CONSTANT`. Numba looks into modules."""
        if key not in self._known:
            space = self._known[key] = ModuleType(bases[0].__name__)
            for name, member in members_of(bases).items():
                plain = member.__func__ if isinstance(member, staticmethod) else member
                setattr(space, name, self.stand_in(plain))
        found: ModuleType = self._known[key]
        return found

    def _bare_copy(self, function: FunctionType) -> FunctionType:
        code = rewritten(function)
        arguments = list(inspect.signature(function, follow_wrapped=False).parameters.values())
        # Numba mistakes arguments that can only be named.
        code = code.replace(co_argcount=code.co_argcount + code.co_kwonlyargcount,
                            co_kwonlyargcount=0)
        defaults: list[Any] = []
        for argument in arguments[:code.co_argcount]:
            defaults = [] if argument.default is argument.empty else [*defaults, argument.default]
        return FunctionType(code, {"__name__": function.__module__, **BUILT_INS}, function.__name__,
                            tuple(defaults), tuple(CellType() for _ in code.co_freevars))

    def _fill(self, copy: FunctionType, original: FunctionType) -> None:
        cells = dict(zip(original.__code__.co_freevars, original.__closure__ or ()))
        values = {**original.__globals__, **{name: cell.cell_contents
                                             for name, cell in cells.items() if cell != CellType()}}
        for name, cell in zip(copy.__code__.co_freevars, copy.__closure__ or ()):
            if name in values:
                cell.cell_contents = self.stand_in(values[name])
        named = set(_names_in(copy.__code__))
        copy.__globals__.update({name: self.stand_in(values[name]) for name in named & {*values}})
        if calls_super(original):
            order = self._cls.__mro__
            later = order[order.index(values["__class__"]) + 1:]
            copy.__globals__["super"] = self._namespace(later, later)


def members_of(bases: tuple[type, ...]) -> dict[str, Any]:
    return {name: member for base in reversed(bases) for name, member in vars(base).items()
            if name == "__init__" or not name.startswith("__")}


def _is_known_to_numba(function: FunctionType) -> bool:
    cpu_target.target_context.refresh()
    try:
        cpu_target.typing_context.resolve_value_type(function)
    except ValueError:
        return str(function.__module__).partition(".")[0] in ("numpy", "scipy")
    return True


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names_in(inner)
