"""The members of an agent and of a round, for compiled code."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.extending import overload_attribute, overload_method

from .calls import AgentType, RoundType, member, service

MOST_VECTORS = 8

_dimension = member("dimension")
_id_byte = service("id_byte", types.int64)
_start = service("start")
_value = service("value", types.float64)
_prox = service("prox")
_random_below = service("random_below", types.int64)
_random_normal = service("random_normal", types.float64)
_aggregate = service("aggregate")
_send = service("send")
_broadcast = service("broadcast")
_set_timer = service("set_timer")
_cancel_timer = service("cancel_timer")
_heard = service("heard")
_publish = service("publish")


def add_method(owner: type, name: str, function: Callable[..., Any], **options: Any) -> None:
    overload_method(owner, name, jit_options=options)(wraps(function)(lambda *_, **__: function))


def add_attribute(owner: type, name: str, function: Callable[[Any], Any], **options: Any) -> None:
    overload_attribute(owner, name, strict=False, jit_options=options)(lambda _: function)


def _reader(name: str) -> Callable[[Any], Any]:
    read = member(name)
    return lambda call: read(call)


def _question(name: str, answer: Any) -> Callable[[Any], Any]:
    ask = service(name, answer)
    return lambda call: ask(call, 0, 0, 0.0, ())


def _question_of_link(name: str, answer: Any) -> Callable[[Any, int], Any]:
    ask = service(name, answer)
    return lambda agent, link: ask(agent, link, 0, 0.0, ())


def _id(agent: Any) -> str:
    """It comes as UTF-8, a byte at a time."""
    codes = [0][:0]
    for place in range(2**31):
        byte = _id_byte(agent, place, 0, 0.0, ())
        if byte < 0:
            break
        if byte >> 6 == 0b10:
            codes[-1] = codes[-1] << 6 | byte & 0x3f
        else:
            codes.append(byte & (0x7f if byte < 0x80 else 0x1f if byte < 0xf0 else 0x0f))
    return "".join([chr(code) for code in codes])


def _start_of(agent: Any) -> Any:
    x = np.empty(_dimension(agent))
    _start(agent, 0, 0, 0.0, (x,))
    return x


def _vector_function(name: str) -> Callable[[Any, Any], Any]:
    ask = service(name)

    def call(agent: Any, x: Any) -> Any:
        result = np.empty(_dimension(agent))
        ask(agent, 0, 0, 0.0, (x, result))
        return result
    return call


def _step_from(name: str) -> dict[str, Callable[..., Any]]:
    """By the name of the vector."""
    ask = service(name)

    def from_point(agent: Any, step: float, point: Any) -> Any:
        result = np.empty(_dimension(agent))
        ask(agent, 0, 0, step, (point, result))
        return result

    def from_x(agent: Any, step: float, x: Any) -> Any:
        result = np.empty(_dimension(agent))
        ask(agent, 0, 0, step, (x, result))
        return result
    return {"point": from_point, "x": from_x}


def _prox_of(agent: Any, step: float, point: Any, guess: Any = None) -> Any:
    result = np.empty(_dimension(agent))
    _prox(agent, 0, 0, step, (point, guess, result))
    return result


def _aggregate_of(agent: Any, x: Any, heard: Any) -> Any:
    rows = np.empty((len(heard), _dimension(agent)))
    for link in range(len(heard)):
        rows[link] = heard[link]
    result = np.empty(_dimension(agent))
    _aggregate(agent, 0, 0, 0.0, (x, rows.ravel(), result))
    return result


def _normal_draws(agent: Any, size: Any = None) -> Any:
    def one(agent: Any, size: Any = None) -> Any:
        return _random_normal(agent, 0, 0, 0.0, ())

    def many(agent: Any, size: Any = None) -> Any:
        draws = np.empty(size)
        for place in range(draws.size):
            draws.flat[place] = _random_normal(agent, 0, 0, 0.0, ())
        return draws
    return one if size is None or isinstance(size, (types.NoneType, types.Omitted)) else many


# Numba takes no keyword after *vectors.
def _send_vectors(agent: Any, link: int, kind: int, a: Any = None, b: Any = None, c: Any = None,
                  d: Any = None, e: Any = None, f: Any = None, g: Any = None, h: Any = None,
                  number: float = 0.0) -> None:
    _send(agent, link, kind, number, (a, b, c, d, e, f, g, h))


def _broadcast_vectors(agent: Any, kind: int, a: Any = None, b: Any = None, c: Any = None,
                       d: Any = None, e: Any = None, f: Any = None, g: Any = None, h: Any = None,
                       number: float = 0.0) -> None:
    _broadcast(agent, 0, kind, number, (a, b, c, d, e, f, g, h))


def _publish_vectors(round: Any, a: Any = None, b: Any = None, c: Any = None, d: Any = None,
                     e: Any = None, f: Any = None, g: Any = None, h: Any = None) -> None:
    _publish(round, 0, 0, 0.0, (a, b, c, d, e, f, g, h))


def _add_sender(owner: type, name: str, function: Callable[..., None], leading: int) -> None:
    @wraps(function)
    def choose(*arguments: Any, **_: Any) -> Any:
        vectors = arguments[leading:]
        if types.none in vectors or any(isinstance(each, types.Array)
                                        for each in vectors[MOST_VECTORS:]):
            raise TypingError(f"{name} takes up to {MOST_VECTORS} vectors, and None is none")
        return function
    overload_method(owner, name)(choose)


def _heard_on(round: Any, link: int, index: int = 0) -> Any:
    vector = np.empty(_dimension(round))
    _heard(round, link, index, 0.0, (vector,))
    return vector


def _add_members() -> None:
    for name in ("dimension", "degree"):
        add_attribute(AgentType, name, _reader(name))
    for name, answer in (("index", types.int64), ("rows", types.int64), ("now", types.float64),
                         ("chosen_link", types.int64), ("smoothness", types.float64)):
        add_attribute(AgentType, name, _question(name, answer))
    add_attribute(AgentType, "id", _id)
    add_attribute(AgentType, "start", _start_of)
    methods: dict[str, Callable[..., Any]] = {
        **{name: _question_of_link(name, types.boolean)
           for name in ("is_outgoing", "is_incoming", "can_send", "can_hear", "has_neighbor")},
        "neighbor_degree": _question_of_link("neighbor_degree", types.int64),
        "mixing_weight": _question_of_link("mixing_weight", types.float64),
        "value": lambda agent, x: _value(agent, 0, 0, 0.0, (x,)),
        "gradient": _vector_function("gradient"),
        "compress": _vector_function("compress"),
        "aggregate": _aggregate_of,
        "prox": _prox_of,
        "prox_penalty": _step_from("prox_penalty")["point"],
        "descend": _step_from("descend")["x"],
        "count_update": _question("count_update", types.none),
        "random_real": _question("random_real", types.float64),
        "random_below": lambda agent, count: _random_below(agent, count, 0, 0.0, ()),
        "set_timer": lambda agent, tag, delay: _set_timer(agent, 0, tag, delay, ()),
        "cancel_timer": lambda agent, tag: _cancel_timer(agent, 0, tag, 0.0, ())}
    for name, function in methods.items():
        add_method(AgentType, name, function)
    overload_method(AgentType, "random_normal")(_normal_draws)
    _add_sender(AgentType, "send", _send_vectors, 3)
    _add_sender(AgentType, "broadcast", _broadcast_vectors, 2)
    _add_sender(RoundType, "publish", _publish_vectors, 1)
    add_attribute(RoundType, "number", _question("round_number", types.int64))
    add_method(RoundType, "heard", _heard_on)


_add_members()
