"""Finds the classes and measures of a Python file or module."""

import inspect
import os
import sys
from pathlib import Path
from types import ModuleType

from ..errors import InputError
from .interfaces import AttackFunction, MarkedAttack, Measure, MeasureFunction
from .recipes import BASES, Recipes

Plugin = str | os.PathLike[str] | ModuleType | type | MeasureFunction | AttackFunction


def add_plugin(recipes: Recipes, plugin: Plugin) -> None:
    if isinstance(plugin, type):
        recipes.add_type(plugin)
    elif isinstance(plugin, Measure):
        recipes.add_measure(plugin)
    elif isinstance(plugin, MarkedAttack):
        recipes.add_attack(plugin)
    elif isinstance(plugin, ModuleType):
        _add_members(recipes, plugin, plugin.__name__)
    elif isinstance(plugin, (str, os.PathLike)):
        _add_members(recipes, _run_file(Path(plugin)), os.fspath(plugin))
    else:
        raise InputError(f"a plugin is a file, a module, a class or a measure; got {plugin!r}")


def _run_file(path: Path) -> ModuleType:
    """As a script would be, with the files beside it in reach, but not as __main__."""
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read the plugin: {error.strerror}") from None
    module = ModuleType(f"gossipsim_plugin_{path.stem}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    exec(compile(source, module.__file__, "exec"), vars(module))
    return module


def _add_members(recipes: Recipes, module: ModuleType, place: str) -> None:
    members = [member for name, member in vars(module).items()
               if not name.startswith("_") and _is_wanted(member)]
    if not members:
        raise InputError(f"{place}: it has no public class that derives from gossipsim.Protocol, "
                         "RoundProtocol, Cost, Model or Penalty, and no function under "
                         "@gossipsim.measure or @gossipsim.attack")
    for member in members:
        add_plugin(recipes, member)


def _is_wanted(member: object) -> bool:
    """An unfinished class is a mistake to report, unless it is a base for others."""
    if not isinstance(member, type):
        return isinstance(member, (Measure, MarkedAttack))
    is_base = member in BASES or (inspect.isabstract(member) and bool(member.__subclasses__()))
    return issubclass(member, BASES) and not is_base
