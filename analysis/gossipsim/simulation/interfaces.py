"""What users derive their own methods and problems from."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Literal, overload

from ..errors import InputError

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import ArrayLike, NDArray

    from .._engine import Agent, Attack, CostRequest, Message, Observation, Round, Setting

MeasureFunction = Callable[["Observation"], float | Mapping[str, float]]
AttackFunction = Callable[["Attack"], "ArrayLike"]


@dataclass(frozen=True)
class Parameter:
    """The default of a key that needs more than a value, as in `rho=Parameter(1.0, least=0)`.

    With `automatic`, a method's key is `auto` by default, and `tune: true` searches it. That
    function is given the Setting and the other keys' values, and returns the number.
    """

    default: float | None = None
    help: str = ""
    _: KW_ONLY
    least: float = -math.inf
    most: float = math.inf
    automatic: Callable[[Setting, dict[str, Any]], float] | None = None


class Method(ABC):
    """What Protocol and RoundProtocol share."""

    name: ClassVar[str]
    """Its `type` in scenarios. BroadcastAdmm is broadcast-admm unless it says otherwise."""
    vectors_per_agent: ClassVar[int] = 1
    vectors_per_link: ClassVar[int] = 0
    """The vectors that it keeps, by which a run that cannot fit in memory is refused."""
    compiled: ClassVar[bool] = False
    """Have Numba compile the class, which then runs on threads. It needs gossipsim[compile]."""

    def __init__(self, agent: Agent) -> None:
        """At time 0, at a reset and at a join. Further arguments become the method's keys."""

    @abstractmethod
    def estimate(self) -> ArrayLike:
        """The agent's present guess at the minimizer."""

    @classmethod
    def objection(cls, setting: Setting) -> str | None:
        """Why it cannot run there, as in "needs smooth costs"; None if it can."""
        return None

    @classmethod
    def warning(cls, setting: Setting, values: dict[str, Any]) -> str | None:
        """What the user should hear about these values of its keys; None if nothing."""
        return None


class Protocol(Method):
    """One agent's state machine. Each agent of each run has its own, and shares nothing."""

    newest_only: ClassVar[bool] = False
    """Ignore a message that a later one on its link has overtaken."""
    answers_while_busy: ClassVar[bool] = False
    """Handle messages also while computing; what is sent before count_update leaves at once."""
    message_names: ClassVar[Sequence[str]] = ()
    """What a replay calls the messages of kind 0, 1, ..."""

    @abstractmethod
    def on_wake(self, agent: Agent) -> None:
        """At each tick of the agent's clock."""

    @abstractmethod
    def on_message(self, agent: Agent, message: Message) -> None:
        """When a message arrives. Others are lost without notice."""

    def on_timer(self, agent: Agent, tag: int) -> None:
        """When one of its timers is due."""
        raise NotImplementedError(f"{type(self).__name__} sets a timer, but has no on_timer")

    def on_neighbor(self, agent: Agent, link: int, has_joined: bool) -> None:
        """When the agent at the other end of a link has left or joined."""


class RoundProtocol(Method):
    """One agent of a method in rounds. Its iterates are the same on any network."""

    @abstractmethod
    def on_round(self, agent: Agent, round: Round) -> None:
        """Reads what the neighbours published in the round before, and publishes its own."""


class Cost(ABC):
    """One agent's smooth convex cost f. Its prox and the network's optimum are found numerically.

    As a `problem` it also takes the keys `dimension`, `l1` and `reference`. Each run gets
    its own copy of the object. It may have `prox(step, point)`, that of step f.
    """

    name: ClassVar[str]
    """Its `type` in scenarios, as for a method."""
    measures: ClassVar[Sequence[MeasureFunction]] = ()
    """Those of this problem alone."""

    def __init__(self, request: CostRequest) -> None:
        """Once for each agent and epoch. Further arguments become the problem's keys."""

    @abstractmethod
    def value(self, x: NDArray[float64]) -> float:
        """f(x)."""

    @abstractmethod
    def gradient(self, x: NDArray[float64]) -> ArrayLike:
        """The gradient of f at x."""

    @abstractmethod
    def smoothness(self) -> float:
        """A Lipschitz constant of the gradient."""

    def convexity(self) -> float:
        """A strong-convexity constant. Unless one is above 0, the optimum has no certificate."""
        return 0


class Model(ABC):
    """A loss on rows of data, as a `problem`. The arguments of its __init__ become keys.

    It also takes the keys of `logistic`, and `dimension`. It may have `predict(x, features)`, which
    gives each row's label, and `smoothness(features)`, a Lipschitz constant of the gradient.
    """

    name: ClassVar[str]
    """Its `type` in scenarios, as for a method."""
    convex: ClassVar[bool] = False
    """Only then is the optimum solved for."""
    measures: ClassVar[Sequence[MeasureFunction]] = ()
    """Those of this problem alone."""

    @abstractmethod
    def value(self, x: NDArray[float64], features: NDArray[float64],
              labels: NDArray[float64]) -> float:
        """The sum of these rows' losses."""

    @abstractmethod
    def gradient(self, x: NDArray[float64], features: NDArray[float64],
                 labels: NDArray[float64]) -> ArrayLike:
        """The gradient of that sum."""


class Penalty(ABC):
    """The whole network's convex penalty g, as `problem.penalty`. Each agent holds 1/N of it.

    The arguments of its __init__ become keys.
    """

    name: ClassVar[str]
    """Its `type` in scenarios, as for a method."""

    @abstractmethod
    def value(self, x: NDArray[float64]) -> float:
        """g(x); infinite where x breaks a constraint."""

    @abstractmethod
    def prox(self, step: float, point: NDArray[float64]) -> ArrayLike:
        """The x that minimizes step g(x) + |x - point|^2/2."""


@dataclass(frozen=True)
class Measure:
    """A function of an Observation, with the name of its column."""

    name: str
    function: MeasureFunction
    better: str = "lower"

    def __call__(self, observation: Observation) -> float | Mapping[str, float]:
        return self.function(observation)


@overload
def measure(function: MeasureFunction, *,
            better: Literal["lower", "higher"] | None = None) -> MeasureFunction: ...


@overload
def measure(*, better: Literal["lower", "higher"] | None = None
            ) -> Callable[[MeasureFunction], MeasureFunction]: ...


def measure(function: MeasureFunction | None = None, *,
            better: Literal["lower", "higher"] | None = None) -> Any:
    """Marks a function as a measure: a column of every run, named like the function.

    One that returns a dictionary gives a column for each key.

    better: "lower" by default, or "higher". Targets, tuning and rankings go by it.
    """
    if better not in (None, "lower", "higher"):
        raise InputError(f'better must be "lower" or "higher"; got {better!r}')
    if function is None:
        return partial(measure, better=better)
    if not callable(function):
        raise InputError(f"a measure is a function of an Observation; got {function!r}")
    named = as_measure(function)
    return replace(named, better=better) if better else named


@dataclass(frozen=True)
class MarkedAttack:
    function: AttackFunction

    def __call__(self, attack: Attack) -> ArrayLike:
        return self.function(attack)


def attack(function: AttackFunction) -> AttackFunction:
    """Marks a function in a plugin as an attack, which `adversary.attack` can then name.

    It is given an Attack, and returns the vector that arrives in place of the honest one.
    """
    if not callable(function):
        raise InputError(f"an attack is a function of an Attack; got {function!r}")
    return MarkedAttack(function)


def as_measure(function: MeasureFunction) -> Measure:
    if isinstance(function, Measure):
        return function
    return Measure(getattr(function, "__name__", repr(function)), function)
