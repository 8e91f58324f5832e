"""A user's method, compiled once for all runs, as sim/python/compiled.cpp calls it."""

import copy
import inspect
import threading
import warnings
from collections.abc import Callable, Mapping
from functools import cached_property
from types import FunctionType
from typing import Any

from numba import njit, types
from numba.core import cgutils
from numba.core.errors import NumbaWarning
from numba.experimental import structref

from ..errors import InputError
from ..simulation.interfaces import Protocol
from ..simulation.recipes import TypeRecipe
from .calls import AGENT, as_round, intrinsic, member, service
from .functions import Copier, members_of
from .members import add_attribute, add_method
from .messages import read_message
from .passes import Attempt, NarrowFields, compiler_for
from .records import make_record
from .refusals import refusal
from .rehearsal import rehearse, type_of
from .runtime import mark_shared, unmark_shared, with_own_memory

_ONLY_FOR_COMPILED_CODE = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_ENTRY = types.intp(AGENT, types.intp)
_tag = member("whole")
_hand_over = service("estimate")

_lock = threading.Lock()
# By the class, its code's digest and the types of its keys.
_builds: dict[tuple[Any, ...], "_Build"] = {}


class Program:
    """A build, with one set of values for its keys."""

    def __init__(self, recipe: TypeRecipe, keys: dict[str, Any], dimension: int,
                 degree: int) -> None:
        self.keys = 0
        arguments = _arguments_of(recipe.cls, keys)
        kinds = types.Tuple([_key_type(recipe.cls, *each) for each in arguments.items()])
        with _lock, warnings.catch_warnings():
            warnings.simplefilter("ignore", NumbaWarning)
            if (identity := (recipe.cls, recipe.digest, kinds)) not in _builds:
                _builds[identity] = _build(recipe.cls, kinds,
                                           *rehearse(recipe.cls, keys, dimension, degree))
        self._build = _builds[identity]
        self.keys = self._build.pack(tuple(arguments.values()))

    def __del__(self) -> None:
        if self.keys:
            self._build.unpack(self.keys)

    def address(self, entry: str) -> int:
        return self._build.addresses.get(entry, 0)

    def shown(self, address: int) -> object:
        """An instance of the user's class, with copies of the fields as they are now."""
        instance: object = object.__new__(self._build.cls)
        for name, value in zip(self._build.fields, self._build.read_fields(address)):
            plain = dict(value) if isinstance(value, Mapping) else value
            object.__setattr__(instance, name, copy.deepcopy(plain))
        return instance

    def raise_again(self, status: int, raised: int, handler: str, agent: str) -> None:
        try:
            _raise(status, raised)
        except Exception as error:
            whose = f", for agent {agent!r}" if agent else ""
            place = (f"in {self._build.cls.__name__}.{handler}{whose}; without compiled = True, "
                     "the traceback shows the line")
            error.args = (f"{error} ({place})" if str(error) else place,)
            raise


def _arguments_of(cls: type, keys: dict[str, Any]) -> dict[str, Any]:
    """Those of __init__ after the agent, in its order."""
    init = members_of(cls.__mro__)["__init__"]
    _, _, *arguments = inspect.signature(init).parameters.values()
    for argument in arguments:
        if argument.kind in (argument.VAR_KEYWORD, argument.VAR_POSITIONAL):
            raise refusal(cls, init, TypeError(f"it takes {argument}, and Numba no ** or *args"))
    return {each.name: keys.get(each.name, each.default) for each in arguments}


def _key_type(cls: type, name: str, value: object) -> Any:
    if (kind := type_of(value)) is None or isinstance(value, (list, dict)):
        raise InputError(f"{cls.__name__} has compiled = True, so its argument {name} cannot be a "
                         f"{type(value).__name__}; give a number, a text, a tuple or a dense array")
    return kind


def _build(cls: type, keys: Any, fields: dict[str, Any], at_first: set[str]) -> "_Build":
    # One without a type is left out, and so is refused at the line that sets it.
    fields = {name: kind for name, kind in fields.items() if kind is not None}
    while True:
        attempt = Attempt(fields)
        try:
            return _Build(cls, keys, attempt, at_first)
        except NarrowFields as narrow:
            fields = fields | narrow.fields
        except Exception as error:
            if not attempt.failures:
                raise
            raise refusal(cls, *next(iter(attempt.failures.items()))) from error


class _Build:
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
        init, estimate, on_wake, on_message, on_timer, on_round = (
            self._copier.stand_in(self._members.get(name)) for name in
            ("__init__", "estimate", "on_wake", "on_message", "on_timer", "on_round"))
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

        def advance(call: Any, own: int) -> int:
            on_round(at(own), call, as_round(call))
            return 0

        handlers: dict[str, Callable[[Any, int], Any]] = (
            {"on_wake": wake, "on_message": deliver, "on_timer": ring}
            if issubclass(self.cls, Protocol) else {"on_round": advance})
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


def _pass_on(_typing: Any, status: Any, raised: Any) -> Any:
    """Ends the compiled function as the one did that left this status and exception."""
    def lower(context: Any, builder: Any, _: Any, values: Any) -> Any:
        place = builder.function.args[1]
        with builder.if_then(cgutils.is_not_null(builder, values[0])):
            builder.store(builder.inttoptr(values[1], place.type.pointee), place)
            builder.ret(values[0])
        return context.get_dummy_value()
    return types.none(types.int32, types.uintp), lower


_end_with = intrinsic(_pass_on)
_raise = njit(lambda status, raised: _end_with(status, raised))
