"""Finds the types of a class's fields, by running one instance with a stand-in for its agent."""

import contextlib
import io
import random
import warnings
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np
from numba import typeof, types
from numba.core.registry import cpu_target

_TURNS = 3
_MOST_ECHOES = 20


class _StandIn:
    """An agent and a round at once, which hears what it has sent itself."""

    id, index, now, rows, chosen_link, smoothness, number = "1", 0, 1.0, 1, 0, 1.0, 0

    def __init__(self, dimension: int, degree: int) -> None:
        self.dimension, self.degree = dimension, max(degree, 1)
        self.sent: list[SimpleNamespace] = []
        self.tags: list[int] = []
        self._draws = random.Random(1)

    @property
    def start(self) -> Any:
        return np.zeros(self.dimension)

    def gradient(self, *_: Any, **__: Any) -> Any:
        return np.ones(self.dimension)

    def mixing_weight(self, *_: Any, **__: Any) -> float:
        return 1 / (1 + self.degree)

    def neighbor_degree(self, link: int) -> int:
        return self.degree

    def can_send(self, link: int) -> bool:
        return True

    def count_update(self, *_: Any, **__: Any) -> None:
        pass

    prox = prox_penalty = descend = compress = aggregate = heard = gradient
    value = mixing_weight
    can_hear = is_outgoing = is_incoming = has_neighbor = can_send
    cancel_timer = publish = count_update

    def random_below(self, count: int) -> int:
        return self._draws.randrange(count)

    def random_real(self) -> float:
        return self._draws.random()

    def random_normal(self, size: Any = None) -> Any:
        return 0.5 if size is None else np.full(size, 0.5)

    def send(self, link: int, kind: int, *vectors: Any, number: float = 0) -> None:
        self.sent.append(SimpleNamespace(
            link=int(link), kind=int(kind), number=float(number), stamp=len(self.sent) + 1,
            vectors=tuple(np.array(each, dtype=float, ndmin=1) for each in vectors)))

    def broadcast(self, kind: int, *vectors: Any, number: float = 0) -> None:
        self.send(0, kind, *vectors, number=number)

    def set_timer(self, tag: int, delay: float) -> None:
        self.tags.append(tag)

    def events(self) -> Iterator[tuple[str, list[Any]]]:
        for self.number in range(_TURNS):
            yield "on_wake", []
            yield "on_round", [self]
            for _ in range(_MOST_ECHOES):
                if self.sent:
                    yield "on_message", [self.sent.pop(0)]
            tags, self.tags = self.tags, []
            yield from (("on_timer", [tag]) for tag in tags)
        yield from (("on_neighbor", [0, has_joined]) for has_joined in (False, True))


def rehearse(cls: type, keys: dict[str, Any], dimension: int,
             degree: int) -> tuple[dict[str, Any], set[str]]:
    """Each field's type, None where it has none; and the fields that __init__ sets."""
    agent = _StandIn(dimension, degree)
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        instance = cls(agent, **keys)
        fields = {name: type_of(value) for name, value in _fields_of(instance).items()}
        at_first = set(fields)
        for handler, arguments in agent.events():
            # A real run will raise it too, unless the stand-in is the cause.
            with contextlib.suppress(Exception):
                getattr(instance, handler)(agent, *arguments)
            for name, value in _fields_of(instance).items():
                fields[name] = wider(fields.get(name), type_of(value)) or fields.get(name)
    return fields, at_first


def _fields_of(instance: object) -> dict[str, Any]:
    slots = (name for base in type(instance).__mro__ for name in vars(base).get("__slots__", ()))
    return {**vars(instance), **{name: getattr(instance, name) for name in slots
                                 if hasattr(instance, name)}}


def wider(one: Any, other: Any) -> Any:
    """The type that holds both, if there is one."""
    if one is None or other is None:
        return one or other
    return cpu_target.typing_context.unify_pairs(one, other)


def type_of(value: Any) -> Any:
    if isinstance(value, list):
        item = _common_type(value)
        return item and types.List(item)
    if isinstance(value, dict):
        key, item = _common_type(value), _common_type(value.values())
        return key and item and types.DictType(key, item)
    if type(value) is tuple:
        parts = list(map(type_of, value))
        return None if None in parts else types.BaseTuple.from_types(parts)
    try:
        return None if isinstance(value, set) else typeof(value)
    except ValueError:
        return None


def _common_type(values: Any) -> Any:
    kinds = {type_of(each) for each in values} - {None}
    return cpu_target.typing_context.unify_types(*kinds) if kinds else None
