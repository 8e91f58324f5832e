"""The seeded networks on which a method's exactness is judged."""

import random
from collections.abc import Iterator
from typing import Any, NamedTuple

FAULTS = ("Delay", "Loss", "Failures", "Reset")
LONGEST_DELAY = 50

_CLOCKS = ["poisson", "periodic", "bernoulli", "script"]
_LAWS = ["constant", "uniform", "exponential", "lognormal", "pareto"]
_EDGES = [[1, 2], [2, 3], [3, 1], [3, 4]]
_VALUES = [-2, 0.5, 1, 6]
_SCRIPT_LENGTH = 12_000

PROBLEMS = {"quadratic": {"center": _VALUES, "curvature": [1, 2, 0.5, 1]},
            "average": {"type": "average", "values": _VALUES}}


class FaultyNetwork(NamedTuple):
    # A scenario without its problem and algorithms. Only a script has a `stop`.
    scenario: dict[str, Any]
    clocks: str
    law: str
    mean_delay: float


def faulty_networks(fault: str) -> Iterator[FaultyNetwork]:
    """Every clock; under Delay, with every law at the longest delay as well. A script is too short
    for that."""
    draw = random.Random(f"check {fault}")
    cases = [(kind, draw.choice(_LAWS), draw.choice([0, 0.5, 3])) for kind in _CLOCKS]
    if fault == "Delay":
        cases += [(kind, law, LONGEST_DELAY) for kind in _CLOCKS[:3] for law in _LAWS]
    else:
        cases += [(draw.choice(_CLOCKS[:3]), draw.choice(_LAWS[1:3]), LONGEST_DELAY)]
    for kind, law, mean in cases:
        scenario: dict[str, Any] = {
            "seed": draw.randrange(1000), "topology": {"type": "edges", "edges": _EDGES},
            "clocks": _clocks(kind, draw), "network": _network(fault, law, mean, draw),
            "record": {"points": 1000}}
        if kind == "script":
            scenario["stop"] = {"time": _SCRIPT_LENGTH}
        yield FaultyNetwork(scenario, kind, law, mean)
    if fault == "Failures":
        # The outages above are too seldom for a small bias to show.
        network = {"delay": 1, "link_failures": {"mean_up": 2, "mean_down": 1}}
        yield FaultyNetwork({"topology": {"type": "edges", "edges": _EDGES}, "network": network},
                            "poisson", "constant", 1)


def _delay(law: str, mean: float) -> object:
    keys: dict[str, dict[str, object]] = {
        "uniform": {"max": 2 * mean}, "exponential": {"mean": mean},
        "lognormal": {"mean": mean, "sigma": 1}, "pareto": {"mean": mean, "shape": 2.5}}
    return mean if law == "constant" else dict(keys[law], type=law)


def _clocks(kind: str, draw: random.Random) -> dict[str, Any]:
    """No agent wakes more than once per unit of time, so a delay of 50 is up to 50 wake-ups."""
    rates: list[float] = draw.choice([[1, 1, 1, 1], [1, 0.7, 0.4, 0.25]])
    if kind == "script":
        return {"type": kind, "wakeups": [[time + draw.choice([0, 0, 0.5]), agent]
                                          for time in range(_SCRIPT_LENGTH)
                                          for agent in range(1, 5)]}
    key = {"poisson": "rate", "periodic": "period", "bernoulli": "probability"}[kind]
    return {"type": kind, key: [1 / rate for rate in rates] if kind == "periodic" else rates}


def _network(fault: str, law: str, mean: float, draw: random.Random) -> dict[str, Any]:
    keys: dict[str, Any] = {
        "delay": _delay(law, mean), "fifo": draw.random() < 0.3,
        "links": [{"between": draw.choice(_EDGES),
                   "delay": _delay(draw.choice(_LAWS), draw.uniform(0, mean))}]}
    if fault == "Loss":
        keys["loss"] = draw.choice([0.3, {"type": "burst", "probability": 0.3, "mean_length": 5}])
        keys["links"][0]["loss"] = 0.7
    if fault == "Failures":
        keys[draw.choice(["link_failures", "agent_failures"])] = {"mean_up": 20 + 8 * mean,
                                                                  "mean_down": 10 + 4 * mean}
    if fault == "Reset":
        keys["agent_failures"] = {"state": "reset"}
        keys["events"] = [{"time": 30 * turn + offset, event: agent}
                          for turn, agent in enumerate([4, 3, 4], 1)
                          for offset, event in ((0, "agent_down"), (5, "agent_up"))]
    return keys
