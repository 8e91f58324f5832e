"""The machine code of one class: a function for each handler, on a record of its fields."""

from collections.abc import Callable
from functools import cached_property
from types import FunctionType
from typing import Any

from numba import njit, types
from numba.experimental import structref

from ..errors import InputError
from ..simulation.interfaces import Protocol
from .calls import AGENT, as_round, member, service
from .functions import Copier, members_of
from .members import add_attribute, add_method
from .messages import read_message
from .passes import Attempt, NarrowFields, compiler_for
from .records import make_record
from .refusals import refusal
from .rehearsal import type_of
from .runtime import mark_shared, unmark_shared, with_own_memory

_ONLY_FOR_COMPILED_CODE = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_ENTRY = types.intp(AGENT, types.intp)
_tag = member("whole")
_link = member("link")
_hand_over = service("estimate")


def build(cls: type, keys: Any, fields: dict[str, Any], at_first: set[str]) -> "Build":
    # One without a type is left out, and so is refused at the line that sets it.
    fields = {name: kind for name, kind in fields.items() if kind is not None}
    while True:
        attempt = Attempt(fields)
        try:
            return Build(cls, keys, attempt, at_first)
        except NarrowFields as narrow:
            fields = fields | narrow.fields
        except Exception as error:
            if not attempt.failures:
                raise
            raise refusal(cls, *next(iter(attempt.failures.items()))) from error


class Build:
    def __init__(self, cls: type, keys: Any, attempt: Attempt, at_first: set[str]) -> None:
        self.cls, self.fields = cls, attempt.fields
        self._options = {"boundscheck": True, "pipeline_class": compiler_for(attempt),
                         **_ONLY_FOR_COMPILED_CODE}
        self._copier = Copier(cls, self._options)
        self._members = members_of(cls.__mro__[:-1])
        self._record = make_record(cls.__name__, self.fields)
        self._keys = make_record("Keys", {"values": keys})
        self._add_members()
        self._entries = {name: _machine_code(name, function)
                         for name, function in self._entry_functions(at_first).items()}
        self.addresses = {name: int(library.get_pointer_to_function(symbol))
                          for name, (library, symbol) in self._entries.items()}
        self.pack, self.unpack = self._key_functions(keys)

    def _add_members(self) -> None:
        owner = type(self._record.kind)
        for name, found in self._members.items():
            if name in self.fields:
                continue
            if isinstance(found, FunctionType):
                add_method(owner, name, self._copier.copy(found), **self._options)
            elif isinstance(found, property) and isinstance(found.fget, FunctionType):
                add_attribute(owner, name, self._copier.copy(found.fget), **self._options)
            elif isinstance(found, staticmethod):
                add_method(owner, name, _without_self(self._copier.stand_in(found.__func__)))
            elif not isinstance(found, (list, dict)) and type_of(found) is not None:
                add_attribute(owner, name, _constant(found))

    def _entry_functions(self, at_first: set[str]) -> dict[str, Callable[[Any, int], Any]]:
        kind, at, address_of, drop = (self._record.kind, self._record.at, self._record.address_of,
                                      self._record.drop)
        keys_at = self._keys.at
        set_defaults = self._default_setter(at_first)
        init, estimate, on_wake, on_message, on_timer, on_neighbor, on_round = (
            self._copier.stand_in(self._members.get(name)) for name in
            ("__init__", "estimate", "on_wake", "on_message", "on_timer", "on_neighbor",
             "on_round"))
        if self._members.get("on_timer") is Protocol.on_timer:
            on_timer = njit(_missing_timer(self.cls), **_ONLY_FOR_COMPILED_CODE)

        def make(call: Any, keys: int) -> Any:
            own = structref.new(kind)
            set_defaults(own)
            init(own, call, *keys_at(keys).values)
            return address_of(own)

        def tell_estimate(call: Any, own: int) -> int:
            _hand_over(call, 0, 0, 0.0, (estimate(at(own)),))
            return 0

        def wake(call: Any, own: int) -> int:
            on_wake(at(own), call)
            return 0

        def deliver(call: Any, own: int) -> int:
            on_message(at(own), call, read_message(call))
            return 0

        def ring(call: Any, own: int) -> int:
            on_timer(at(own), call, _tag(call))
            return 0

        def tell(call: Any, own: int) -> int:
            on_neighbor(at(own), call, _link(call), _tag(call) != 0)
            return 0

        def advance(call: Any, own: int) -> int:
            on_round(at(own), call, as_round(call))
            return 0

        handlers: dict[str, Callable[[Any, int], Any]] = (
            {"on_wake": wake, "on_message": deliver, "on_timer": ring}
            if issubclass(self.cls, Protocol) else {"on_round": advance})
        if "on_wake" in handlers and self._members["on_neighbor"] is not Protocol.on_neighbor:
            handlers["on_neighbor"] = tell
        return {"__init__": make, **handlers, "estimate": tell_estimate,
                "drop": lambda _, own: drop(own)}

    def _default_setter(self, at_first: set[str]) -> Any:
        """A field may begin as the class's attribute. Other late ones begin as zeros."""
        defaults = {name: self._members[name] for name in self.fields if name in self._members}
        for name, kind in self.fields.items():
            if isinstance(kind, (types.List, types.DictType)) and name not in at_first:
                raise InputError(f"{self.cls.__name__} has compiled = True, so it must set "
                                 f"self.{name} in __init__")
        lines = "".join(f"    own.{name} = defaults_{name}\n" for name in defaults)
        return self._written(f"def written(own):\n{lines}    return None", self._options,
                             **{f"defaults_{name}": value for name, value in defaults.items()})

    @cached_property
    def read_fields(self) -> Any:
        fields = "".join(f"own.{name}, " for name in self.fields)
        return self._written(f"def written(address):\n    own = at(address)\n    return ({fields})",
                             {}, at=self._record.at)

    @staticmethod
    def _written(source: str, options: dict[str, Any], **named: Any) -> Any:
        """Compiled code can reach a field only by writing its name out."""
        exec(source, named)
        return njit(named["written"], **options)

    def _key_functions(self, values_type: Any) -> tuple[Any, Any]:
        kind, at, address_of, drop = (self._keys.kind, self._keys.at, self._keys.address_of,
                                      self._keys.drop)

        def pack(values: Any) -> Any:
            keys = structref.new(kind)
            keys.values = values
            mark_shared(values)
            return address_of(keys)

        def unpack(keys: int) -> Any:
            unmark_shared(at(keys).values)
            return drop(keys)
        return njit(types.intp(values_type))(pack), njit(types.intp(types.intp))(unpack)


def _constant(value: Any) -> Callable[[Any], Any]:
    return lambda _: value


def _without_self(function: Any) -> Callable[..., Any]:
    return lambda _, *arguments: function(*arguments)


def _missing_timer(cls: type) -> Callable[[Any, Any, int], None]:
    message = f"{cls.__name__} sets a timer, but has no on_timer"

    def on_timer(_own: Any, _agent: Any, _tag: int) -> None:
        raise NotImplementedError(message)
    return on_timer


def _machine_code(name: str, function: Callable[[Any, int], Any]) -> tuple[Any, str]:
    result = njit(_ENTRY, **_ONLY_FOR_COMPILED_CODE)(function).overloads[_ENTRY.args]
    code = result.library, result.fndesc.llvm_func_name
    return code if name in ("__init__", "drop") else with_own_memory(*code)
