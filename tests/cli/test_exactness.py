"""Every entry of the manual's table of what stays exact, on networks drawn from a seed."""

import json
import random
import re
import statistics

import pytest

from program import ROOT

pytestmark = pytest.mark.slow

FAULTS = ["Delay", "Loss", "Failures", "Reset"]
CLOCKS = ["poisson", "periodic", "bernoulli", "script"]
LAWS = ["constant", "uniform", "exponential", "lognormal", "pareto"]
AVERAGING = ["gossip-average", "push-sum"]
FALLING_STEPS = ["sync-gradient", "gossip-gradient"]
EDGES = [[1, 2], [2, 3], [3, 1], [3, 4]]
VALUES = [-2, 0.5, 1, 6]
LONG = 2_000_000


def table():
    section = (ROOT / "docs/methods.md").read_text().split("## What stays exact")[1]
    rows = [[cell.strip(" `") for cell in line.split("|")[1:-1]]
            for line in re.search(r"(^\|.*\n)+", section, re.MULTILINE)[0].splitlines()]
    return {(row[0], fault): row[rows[0].index(fault)] for row in rows[2:] for fault in FAULTS}


def delay(law, mean):
    keys = {"uniform": {"max": 2 * mean}, "exponential": {"mean": mean},
            "lognormal": {"mean": mean, "sigma": 1}, "pareto": {"mean": mean, "shape": 2.5}}
    return mean if law == "constant" else {"type": law, **keys[law]}


def clocks(kind, draw):
    """No agent wakes more than once per unit of time, so a delay of 50 is up to 50 wake-ups."""
    rates = draw.choice([[1] * 4, [1, 0.7, 0.4, 0.25]])
    if kind == "script":
        return {"type": kind, "wakeups": [[time + draw.choice([0, 0, 0.5]), agent]
                                          for time in range(12_000) for agent in range(1, 5)]}
    key = {"poisson": "rate", "periodic": "period", "bernoulli": "probability"}[kind]
    return {"type": kind, key: [1 / rate for rate in rates] if kind == "periodic" else rates}


def network(fault, law, mean, draw):
    keys = {"delay": delay(law, mean), "fifo": draw.random() < 0.3,
            "links": [{"between": draw.choice(EDGES),
                       "delay": delay(draw.choice(LAWS), draw.uniform(0, mean))}]}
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


def scenarios(method, fault):
    """Every clock; under Delay, with every law at the full 50 as well. A script is too short for
    that."""
    draw = random.Random(f"{method} {fault}")
    cases = [(kind, draw.choice(LAWS), draw.choice([0, 0.5, 3])) for kind in CLOCKS]
    if fault == "Delay":
        cases += [(kind, law, 50) for kind in CLOCKS[:3] for law in LAWS]
    else:
        cases += [(draw.choice(CLOCKS[:3]), draw.choice(LAWS[1:3]), 50)]
    for kind, law, mean in cases:
        if (kind, method) == ("script", "gossip-gradient"):
            continue  # The manual's exception: a script gets no debias.
        problem = ({"type": "average", "values": VALUES} if method in AVERAGING
                   else {"center": VALUES, "curvature": [1, 2, 0.5, 1]})
        yield {"seed": draw.randrange(1000), "topology": {"type": "edges", "edges": EDGES},
               "problem": problem, "clocks": clocks(kind, draw), "algorithms": [method],
               "network": network(fault, law, mean, draw), "record": {"points": 1000},
               "stop": {"time": 12_000 if kind == "script" else LONG}}, mean


def run(work, scenario, fault, mean, *sets):
    results = work.run(json.dumps(scenario), *sets)
    row, = results.table("runs")
    assert row["status"] != "diverged", scenario["network"]
    if fault == "Delay":
        assert int(row["lost"]) == 0 and (mean < 50 or float(row["time"]) > 100)
    else:
        assert int(row["lost"]) > 0 or (fault == "Reset" and float(row["time"]) > 95)
    return results, row


def late_errors(results):
    """The mean errors over the stretches just before a twentieth of the run, and before its end."""
    errors = results.column("curves", "error")
    return statistics.mean(errors[10:50]), statistics.mean(errors[-200:])


def assert_converges(work, method, fault, scenario, mean):
    if method in FALLING_STEPS:
        early, late = late_errors(run(work, scenario, fault, mean)[0])
        # In theory the error falls at least like 1/√time, and time grows more than 16 times.
        assert late < early / 4, scenario["network"]
        return
    results, row = run(work, scenario, fault, mean, "stop.error=1e-14", "stop.hold=0.1")
    if method == "gradient-tracking" and mean == 50 and row["status"] == "limit":
        # The manual's limit: exact, but so slow under a long delay that it cannot be waited for.
        errors = results.column("curves", "error")[200::200]
        assert errors == sorted(set(errors), reverse=True), scenario["network"]
    else:
        assert row["status"] == "reached", (scenario["clocks"]["type"], scenario["network"])


def is_biased(work, fault, scenario, mean):
    """The error has stopped falling, at a level that is no rounding."""
    early, late = late_errors(run(work, scenario, fault, mean)[0])
    return late > max(early / 2, 1e-4)


@pytest.mark.parametrize("method, fault", table())
def test_entry(work, method, fault):
    entry = table()[method, fault]
    drawn = list(scenarios(method, fault))
    if entry == "Refused":
        assert all("state: reset" in work.refuse(json.dumps(scenario)) for scenario, _ in drawn)
    elif entry == "Biased":
        assert any(is_biased(work, fault, *each) for each in drawn)
    else:
        assert entry in ("Observed", "Rounds")
        for each in drawn:
            assert_converges(work, method, fault, *each)


def test_the_table_has_every_networked_method(work):
    listed = re.findall(r"^  type (\S+):", work.call("list", "algorithms").stdout, re.MULTILINE)
    solvers = (ROOT / "docs/solvers.md").read_text()
    assert {method for method, _ in table()} == {
        name for name in listed if f"\n| `{name}` |" not in solvers}
