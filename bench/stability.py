"""Whether `auto` diverges, for every method that is exact on each of many random networks."""

import argparse
import collections
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from networks import IN_ROUNDS, draw_scenario
from scenarios import Fields, Rows, tables

UPDATES = 100_000
# A method in rounds has the same iterates on any network, and shows in fewer what it will do.
UPDATES_IN_ROUNDS = 5000
# Of the gap and the disagreement together, over what the agents' own minimizers would give.
GROWTH = 100
# A run that has grown so is made again, that much longer, to tell an overshoot from divergence.
LONGER = 40


def has_diverged(run: dict[str, str], curve: Rows) -> bool:
    def size(row: dict[str, str]) -> float:
        return abs(float(row["gap"])) + float(row["consensus"])
    last = size(run)
    return run["status"] == "diverged" or not last <= GROWTH * max(size(curve[0]), 9)


def divergences(program: str, scenario: Fields, methods: list[Fields],
                updates: int) -> dict[str, bool]:
    stop: Fields = {"updates": updates, "messages": 8 * updates, "time": updates}
    # A run that has converged may still blow up at a later fault.
    if not any(key == "events" or key.endswith("failures") for key in scenario["network"]):
        stop["gap"] = 1e-11
    runs, curves = tables(program, {**scenario, "algorithms": methods, "stop": stop},
                          "runs", "curves")
    return {run["algorithm"]: has_diverged(
        run, [row for row in curves if row["algorithm"] == run["algorithm"]]) for run in runs}


def outcomes(program: str, seed: int) -> dict[str, bool]:
    """For each method on that network, whether it diverged."""
    found: dict[str, bool] = {}
    with tempfile.TemporaryDirectory() as folder:
        scenario = draw_scenario(seed, Path(folder))
        for in_rounds, updates in ((False, UPDATES), (True, UPDATES_IN_ROUNDS)):
            methods = [method for method in scenario["algorithms"]
                       if (method["type"] in IN_ROUNDS) == in_rounds]
            for length in (updates, LONGER * updates):
                if methods:
                    found |= divergences(program, scenario, methods, length)
                methods = [method for method in methods if found[method["type"]]]
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--networks", type=int, default=2000, help="how many to draw")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first")
    given = parser.parse_args()
    seeds = range(given.first, given.first + given.networks)
    tried: collections.Counter[str] = collections.Counter()
    failed = collections.defaultdict(list)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for seed, found in zip(seeds, pool.map(lambda one: outcomes(given.gossipsim, one), seeds)):
            tried.update(found.keys())
            for name in filter(found.get, found):
                failed[name].append(seed)
                print(f"seed {seed}: {name} diverged", flush=True)
    for name, count in sorted(tried.items()):
        print(f"{name}: diverged on {len(failed.get(name, []))} of {count} networks")
    if failed:
        sys.exit(f"error: auto diverged with these seeds: {dict(failed)}")


if __name__ == "__main__":
    main()
