"""All that the engine is told of a scenario, as sim/python/calls.cpp reads it."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError
from .engine import RESOURCES, engine
from .interfaces import Measure, MeasureFunction, as_measure
from .plugins import Plugin, add_plugin
from .recipes import Recipes
from .translation import Translator


@dataclass(frozen=True)
class Request:
    # The scenario is in this file, or else in this JSON.
    file: Path | None
    text: str
    sets: list[str]
    inputs: dict[str, bytes]
    recipes: Recipes


def make_request(scenario: Mapping[str, Any] | str | os.PathLike[str],
                 changes: Mapping[str, Any] | Iterable[str], plugins: Iterable[Plugin],
                 measures: Mapping[str, MeasureFunction] | Iterable[MeasureFunction] = ()
                 ) -> Request:
    recipes = Recipes()
    for plugin in _listed(plugins):
        add_plugin(recipes, plugin)
    for function in ([Measure(str(name), each, as_measure(each).better)
                      for name, each in measures.items()]
                     if isinstance(measures, Mapping) else _listed(measures)):
        recipes.add_measure(function)
    translator = Translator(recipes)
    file, text = None, ""
    if isinstance(scenario, Mapping):
        text = json.dumps(translator.scenario(scenario))
    elif isinstance(scenario, os.PathLike) or (isinstance(scenario, str) and "\n" not in scenario):
        file = engine.find_scenario(scenario, RESOURCES)
    else:
        raise InputError("a scenario is a dictionary, a path, or the name of a shipped one; got "
                         + ("several lines of text" if isinstance(scenario, str)
                            else type(scenario).__name__))
    sets = ([f"{path}={json.dumps(translator.entry(str(path), value))}"
             for path, value in changes.items()] if isinstance(changes, Mapping)
            else list(map(str, _listed(changes))))
    return Request(file, text, sets, translator.inputs, recipes)


def _listed(given: Any) -> list[Any]:
    """One item stands for a list of it."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
