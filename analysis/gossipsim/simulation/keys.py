"""The keys that a class's __init__ gives it."""

import inspect
import json
import math
import numbers
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from .inputs import read_array
from .interfaces import Cost, Method, Model, Parameter, Protocol, RoundProtocol

_Argument = inspect.Parameter
_BUILT_IN_KEYS = {
    Protocol: {"tune"},
    RoundProtocol: {"tune", "resend", "barrier"},
    Cost: {"dimension", "l1"},
    Model: {"dimension", "l1", "l2", "data", "split", "test", "bounds", "start", "optimum",
            "penalty"},
}


@dataclass(frozen=True)
class Key:
    """As sim/python/keys.cpp reads it."""

    name: str
    # number, count, boolean, text or array; whole, a number that is passed as an int if it is one;
    # or any, which is that or an array.
    kind: str
    # As JSON. If there is none, a key that is left out gives the argument `absent`.
    default: str = ""
    absent: object = None
    is_required: bool = False
    help: str = "a key of this Python class"
    least: float = -math.inf
    most: float = math.inf
    automatic: Callable[..., float] | None = None

    @staticmethod
    def array_in(content: bytes) -> object:
        return read_array(content)


def keys_of(cls: type) -> list[Key]:
    taken = {"type", "label", "reference"}.union(
        *(names for base, names in _BUILT_IN_KEYS.items() if issubclass(cls, base)))
    keys: dict[str, Key] = {}
    for argument in _arguments(cls):
        place = f"{cls.__name__}: the argument {argument.name}"
        if argument.name in taken:
            raise InputError(f"{place} has the name of a built-in key; give it another")
        if argument.kind is _Argument.POSITIONAL_ONLY:
            raise InputError(f"{place} must be one that can be passed by name")
        if key := _key(argument):
            if key.automatic and not issubclass(cls, Method):
                raise InputError(f"{place} cannot be automatic; only a method's can")
            keys.setdefault(key.name, key)
    return list(keys.values())


def _arguments(cls: type) -> Iterator[inspect.Parameter]:
    """Those after the agent, and those of the base classes that **keys passes on."""
    first = "request" if issubclass(cls, Cost) else "agent" if issubclass(cls, Method) else ""
    for base in cls.__mro__[:-1]:
        if "__init__" not in vars(base):
            continue
        _, *arguments = inspect.signature(vars(base)["__init__"]).parameters.values()
        if first and (not arguments
                      or arguments[0].kind in (_Argument.KEYWORD_ONLY, _Argument.VAR_KEYWORD)):
            raise InputError(f"{cls.__name__}: __init__ must take (self, {first}, ...)")
        yield from (each for each in arguments[bool(first):]
                    if each.kind not in (_Argument.VAR_POSITIONAL, _Argument.VAR_KEYWORD))
        if not arguments or arguments[-1].kind is not _Argument.VAR_KEYWORD:
            return


def _key(argument: inspect.Parameter) -> Key | None:
    """None for a default that a scenario has no words for, such as a function."""
    default = argument.default
    declared = default if isinstance(default, Parameter) else None
    value = declared.default if declared else default
    is_required = default is _Argument.empty or bool(
        declared and value is None and not declared.automatic)
    kind = _kind(None if is_required else value, argument.annotation)
    if kind is None:
        return None
    key = Key(argument.name, kind, _written(value, kind), value, is_required)
    if not declared:
        return key
    return replace(key, kind="whole" if kind == "any" else kind,
                   help=declared.help or key.help, least=declared.least,
                   most=declared.most, automatic=declared.automatic)


def _kind(value: object, annotation: object) -> str | None:
    said = getattr(annotation, "__name__", str(annotation)).removesuffix(" | None")
    if isinstance(value, bool) or (value is None and said == "bool"):
        return "boolean"
    if isinstance(value, str) or (value is None and said == "str"):
        return "text"
    if isinstance(value, np.ndarray) or (value is None and "array" in str(annotation).lower()):
        return "array"
    if value is None and annotation is _Argument.empty:
        return "any"
    if value is not None and not isinstance(value, numbers.Real):
        return None
    if said == "int":
        return "count"
    return "number" if isinstance(value, float) or said == "float" else "whole"


def _written(value: object, kind: str) -> str:
    if isinstance(value, numbers.Real) and kind != "boolean":
        return repr(float(value)) if math.isfinite(value) else ""
    return json.dumps(value) if isinstance(value, (bool, str)) and value != "" else ""
