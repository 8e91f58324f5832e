"""Simulates asynchronous gossip optimization, and gives the results as tables and figures."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from .errors import InputError, ScenarioWarning
from .summary import ResultsError

if TYPE_CHECKING:
    from ._engine import Agent, Attack, CostRequest, Message, Observation, Round, Setting
    from .results import Results, load
    from .simulation.calls import check, run
    from .simulation.exactness import Exactness, check_protocol
    from .simulation.interfaces import (Cost, Model, Parameter, Penalty, Protocol, RoundProtocol,
                                        attack, measure)
    from .simulation.networks import TorchModel
    from .simulation.replays import Replay, replay
    from .simulation.stressing import Stress, stress

__all__ = ["Agent", "Attack", "Cost", "CostRequest", "Exactness", "InputError", "Message", "Model",
           "Observation", "Parameter", "Penalty", "Protocol", "Replay", "Results", "ResultsError",
           "Round", "RoundProtocol", "ScenarioWarning", "Setting", "Stress", "TorchModel",
           "attack", "check", "check_protocol", "load", "measure", "replay", "run", "stress"]

_NAMES_BY_MODULE = {
    "._engine": ("Agent", "Attack", "CostRequest", "Message", "Observation", "Round", "Setting"),
    ".results": ("Results", "load"),
    ".simulation.calls": ("check", "run"),
    ".simulation.exactness": ("Exactness", "check_protocol"),
    ".simulation.interfaces": ("Cost", "Model", "Parameter", "Penalty", "Protocol",
                               "RoundProtocol", "attack", "measure"),
    ".simulation.networks": ("TorchModel",),
    ".simulation.replays": ("Replay", "replay"),
    ".simulation.stressing": ("Stress", "stress"),
}

if not TYPE_CHECKING:
    # `import *` must work where only analysis/ is installed.
    if not find_spec("._engine", __name__):
        for _name in _NAMES_BY_MODULE["._engine"]:
            __all__.remove(_name)

    def __getattr__(name: str) -> object:
        """Imports on first use, so that commands start quickly and can report what is missing."""
        for module, names in _NAMES_BY_MODULE.items():
            if name in names and name in __all__:
                return getattr(import_module(module, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
