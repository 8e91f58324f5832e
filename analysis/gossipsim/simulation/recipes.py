"""Users' classes and measures, described as sim/python/types.cpp reads them."""

import inspect
import re
import warnings
from dataclasses import dataclass, field, replace
from importlib.util import find_spec

import numpy as np

from ..errors import InputError, ScenarioWarning
from .digests import digest_of
from .engine import engine
from .interfaces import (AttackFunction, Cost, MarkedAttack, MeasureFunction, Method, Model,
                         Penalty, Protocol, RoundProtocol, as_measure)
from .keys import Key, keys_of

BASES = (Protocol, RoundProtocol, Cost, Model, Penalty)
_FOREIGN_HANDLERS = {Protocol: ["on_round"], RoundProtocol: ["on_wake", "on_message", "on_timer"]}


@dataclass(frozen=True)
class MeasureRecipe:
    name: str
    function: MeasureFunction
    better: str
    digest: str


@dataclass(frozen=True)
class AttackRecipe:
    name: str
    function: AttackFunction
    digest: str


@dataclass(frozen=True)
class TypeRecipe:
    name: str
    help: str
    cls: type
    keys: list[Key]
    digest: str
    # Of a cost or a model.
    measures: list[MeasureRecipe]
    has_prox: bool
    convex: bool
    # Of a method.
    compiled: bool
    in_rounds: bool
    newest_only: bool
    answers_while_busy: bool
    message_names: list[str]
    vectors_per_agent: int
    vectors_per_link: int

    def takes_array(self, key: str) -> bool:
        return any(each.name == key and each.kind in ("array", "any") for each in self.keys)


@dataclass
class Recipes:
    methods: list[TypeRecipe] = field(default_factory=list)
    costs: list[TypeRecipe] = field(default_factory=list)
    models: list[TypeRecipe] = field(default_factory=list)
    penalties: list[TypeRecipe] = field(default_factory=list)
    measures: list[MeasureRecipe] = field(default_factory=list)
    attacks: list[AttackRecipe] = field(default_factory=list)

    @property
    def types(self) -> list[TypeRecipe]:
        return [*self.methods, *self.costs, *self.models, *self.penalties]

    def add_type(self, cls: type) -> str:
        """Returns the name by which a scenario knows it."""
        known = self.types
        for recipe in known:
            if recipe.cls is cls:
                return recipe.name
        _check_class(cls)
        name = _name_of(cls, {recipe.name for recipe in known})
        lists = {Method: self.methods, Cost: self.costs, Model: self.models,
                 Penalty: self.penalties}
        next(own for base, own in lists.items() if issubclass(cls, base)).append(
            _type_recipe(cls, name))
        return name

    def add_attack(self, function: AttackFunction) -> str:
        """Returns the name by which a scenario knows it."""
        function = function.function if isinstance(function, MarkedAttack) else function
        for recipe in self.attacks:
            if recipe.function is function:
                return recipe.name
        stem = re.sub(r"[\W_]+", "-", getattr(function, "__name__", "")).strip("-") or "own"
        taken = {recipe.name for recipe in self.attacks} | {recipe.name for recipe in self.types}
        name = _free_name(stem, taken | set(engine.attack_names()))
        self.attacks.append(AttackRecipe(name, function, digest_of([("", function)])))
        return name

    def add_measure(self, function: MeasureFunction) -> None:
        recipe = _measure_recipe(function)
        if recipe.name == "<lambda>":  # Each digest needs a name of its own.
            recipe = replace(recipe, name=f"<lambda {len(self.measures) + 1}>")
        if recipe not in self.measures:
            self.measures.append(recipe)


def _check_class(cls: type) -> None:
    if sum(issubclass(cls, base) for base in BASES) != 1:
        raise InputError(f"{cls.__name__} must derive from one of gossipsim.Protocol, "
                         "RoundProtocol, Cost, Model and Penalty")
    if missing := sorted(getattr(cls, "__abstractmethods__", ())):
        raise InputError(f"{cls.__name__} lacks {' and '.join(missing)}")
    for base, handlers in _FOREIGN_HANDLERS.items():
        if issubclass(cls, base) and (idle := [name for name in handlers if hasattr(cls, name)]):
            raise InputError(f"{cls.__name__} has {idle[0]}, which a {base.__name__} never calls")
    if _flag(cls, Method, "compiled") and not find_spec("numba"):
        raise InputError(f"{cls.__name__} has compiled = True, which needs Numba; install it with "
                         'pip install "gossipsim[compile]", or remove that line')
    if not issubclass(cls, Method) and getattr(cls, "compiled", False) is True:
        warnings.warn(f"{cls.__name__}.compiled has no effect; only a protocol can be compiled",
                      ScenarioWarning)


def _flag(cls: type, base: type, name: str) -> bool:
    said = getattr(cls, name) if issubclass(cls, base) else False
    if base is Model and said not in (True, False):
        raise InputError(f"{cls.__name__}.{name} must be True or False; got {said!r}")
    # A method may have had a member of its own by that name.
    return isinstance(said, (int, np.bool_)) and bool(said)


def _has_prox(cls: type) -> bool:
    if not issubclass(cls, Cost) or not hasattr(cls, "prox"):
        return False
    is_plain = inspect.isfunction(inspect.getattr_static(cls, "prox"))
    try:
        inspect.signature(cls.prox).bind(*["self"] * is_plain, "step", "point")
    except TypeError:
        warnings.warn(f"{cls.__name__}.prox is not used, since it does not take (step, point)",
                      ScenarioWarning)
        return False
    return True


def _name_of(cls: type, taken: set[str]) -> str:
    """A name that the class states is its own, and the engine refuses it if it is taken.

    A class keeps the name that release 2 gave it, though a later built-in type has the same.
    """
    if "name" in vars(cls):
        return str(vars(cls)["name"])
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", cls.__name__)
    return _free_name(re.sub("_+", "-", words.strip("_")).lower(), taken)


def _free_name(stem: str, taken: set[str]) -> str:
    choices = [stem, f"{stem}-python", *(f"{stem}-python-{n}" for n in range(2, len(taken) + 2))]
    return next(name for name in choices
                if name not in taken and not engine.is_type_of_release_2(name))


def _type_recipe(cls: type, name: str) -> TypeRecipe:
    members = [member for base in cls.__mro__ if base not in (*Method.__mro__, *BASES)
               for member in vars(base).items()]
    return TypeRecipe(
        name=name,
        help=(cls.__doc__ or "").strip().partition("\n")[0] or f"the Python class {cls.__name__}",
        cls=cls,
        keys=keys_of(cls),
        digest=digest_of(each for each in members if callable(each[1]) or each[0][:2] != "__"),
        measures=[_measure_recipe(each) for each in getattr(cls, "measures", ())],
        has_prox=_has_prox(cls),
        convex=_flag(cls, Model, "convex"),
        compiled=_flag(cls, Method, "compiled"),
        in_rounds=issubclass(cls, RoundProtocol),
        newest_only=bool(getattr(cls, "newest_only", False)),
        answers_while_busy=bool(getattr(cls, "answers_while_busy", False)),
        message_names=[str(each) for each in getattr(cls, "message_names", ())],
        vectors_per_agent=_count(cls, "vectors_per_agent"),
        vectors_per_link=_count(cls, "vectors_per_link"))


def _count(cls: type, name: str) -> int:
    count = getattr(cls, name, 0)
    if not isinstance(count, int) or not 0 <= count < 2**32:
        raise InputError(f"{cls.__name__}.{name} must be a count; got {count!r}")
    return count


def _measure_recipe(function: MeasureFunction) -> MeasureRecipe:
    named = as_measure(function)
    if not callable(named.function):
        raise InputError(f"a measure is a function of an Observation; got {function!r}")
    return MeasureRecipe(named.name, named.function, named.better,
                         digest_of([("", named.function)]))
