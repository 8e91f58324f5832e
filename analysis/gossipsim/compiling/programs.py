"""A user's method, compiled once for all runs, as sim/python/compiled.cpp calls it."""

import copy
import inspect
import threading
import warnings
from collections.abc import Mapping
from typing import Any

from numba import njit, types
from numba.core import cgutils
from numba.core.errors import NumbaWarning

from ..errors import InputError
from ..simulation.recipes import TypeRecipe
from .builds import Build, build
from .calls import intrinsic
from .functions import members_of
from .refusals import refusal
from .rehearsal import rehearse, type_of

_lock = threading.Lock()
# By the class, its code's digest and the types of its keys.
_builds: dict[tuple[Any, ...], Build] = {}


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
                _builds[identity] = build(recipe.cls, kinds,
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
