"""Times a Python protocol against SimPy, and `run` against the program, in dimension 10."""

import argparse
import math
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import gossipsim as gs
from processes import WORKLOAD, run_workload
from simpy_workload import Admm, SimpyModel

AGENTS, DIMENSION = 1024, 10
EVENT_TOLERANCE = 0.01
SEEDS, DEVIATIONS, CHECK_TIME = 8, 5, 20


def run_here(until: float, changes: dict[str, Any]) -> Any:
    return gs.run(WORKLOAD, jobs=1, progress=False,
                  set={"problem.dimension": DIMENSION, "stop.time": until, **changes}).runs.iloc[0]


def run_simpy(until: float, has_callbacks: bool) -> SimpyModel:
    model = SimpyModel(AGENTS, DIMENSION, has_callbacks)
    model.env.run(until)
    return model


def check_models() -> None:
    logs = [math.log(run_here(CHECK_TIME, {"seed": seed})["error"]) for seed in range(SEEDS)]
    for name, error in (("The protocol", run_here(CHECK_TIME, {"algorithms": [Admm]})["error"]),
                        *(("SimPy", run_simpy(CHECK_TIME, way).error()) for way in (False, True))):
        if abs(math.log(error) - statistics.mean(logs)) > DEVIATIONS * statistics.stdev(logs):
            sys.exit(f"error: {name} does not simulate the same model")


def race(title: str, ours: Callable[[], int], theirs: Callable[[], int], pairs: int) -> None:
    """Each returns its count of events. They take turns in going first."""
    ratios, rates = [], []
    for pair in range(pairs):
        seconds, events = {}, {}
        for contender in (ours, theirs) if pair % 2 else (theirs, ours):
            began = time.perf_counter()
            events[contender] = contender()
            seconds[contender] = time.perf_counter() - began
        if abs(events[ours] - events[theirs]) > EVENT_TOLERANCE * events[theirs]:
            sys.exit(f"error: {title}: {events[ours]} events against {events[theirs]}")
        ratios.append(seconds[theirs] / seconds[ours])
        rates.append(events[ours] / seconds[ours])
    print(f"{title}: {statistics.median(ratios):.3f} times the speed (from {min(ratios):.3f} to "
          f"{max(ratios):.3f}), at {statistics.median(rates) / 1e6:.2f} M events/s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--pairs", type=int, default=21, help="how often to time each")
    parser.add_argument("--time", type=float, default=200, help="simulated, for Python code")
    parser.add_argument("--built-in-time", type=float, default=10_000, help="for the built-in")
    given = parser.parse_args()
    check_models()
    for way, has_callbacks in (("a process", False), ("a callback", True)):
        race(f"A Python protocol against SimPy with {way} for each message",
             lambda: int(run_here(given.time, {"algorithms": [Admm]})["events"]),
             lambda: run_simpy(given.time, has_callbacks).events, given.pairs)
    race("async-admm through gossipsim.run against the program",
         lambda: int(run_here(given.built_in_time, {})["events"]),
         lambda: run_workload(given.gossipsim, AGENTS, given.built_in_time,
                              f"problem.dimension={DIMENSION}").events, given.pairs)


if __name__ == "__main__":
    main()
