"""Every entry of the manual's table of what stays exact, on networks drawn from a seed."""

import json
import re
import statistics

import pytest

from gossipsim.simulation.faults import FAULTS, PROBLEMS, faulty_networks
from program import ROOT

pytestmark = pytest.mark.slow

AVERAGING = ["gossip-average", "push-sum", "accelerated-gossip"]
FALLING_STEPS = ["sync-gradient", "gossip-gradient", "choco-sgd", "gradient-push"]
LONG = 2_000_000


def table():
    section = (ROOT / "docs/methods.md").read_text().split("## What stays exact")[1]
    rows = [[cell.strip(" `") for cell in line.split("|")[1:-1]]
            for line in re.search(r"(^\|.*\n)+", section, re.MULTILINE)[0].splitlines()]
    return {(row[0], fault): row[rows[0].index(fault)] for row in rows[2:] for fault in FAULTS}


def scenarios(method, fault):
    problem = PROBLEMS["average" if method in AVERAGING else "quadratic"]
    for network in faulty_networks(fault, seed=method):
        if (network.clocks, method) == ("script", "gossip-gradient"):
            continue  # The manual's exception: a script gets no debias.
        yield {"stop": {"time": LONG}, **network.scenario, "problem": problem,
               "algorithms": [method]}, network.mean_delay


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
