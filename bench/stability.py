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


def has_diverged(run: dict[str, str], curve: Rows) -> bool:
    def size(row: dict[str, str]) -> float:
        return abs(float(row["gap"])) + float(row["consensus"])
    last = size(run)
    return run["status"] == "diverged" or not last <= GROWTH * max(size(curve[0]), 9)


def outcomes(program: str, seed: int) -> dict[str, bool]:
    """For each method on that network, whether it diverged."""
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        scenario = draw_scenario(seed, Path(folder))
        events = scenario["network"].get("events", [])
        for in_rounds, updates in ((False, UPDATES), (True, UPDATES_IN_ROUNDS)):
            methods = [method for method in scenario["algorithms"]
                       if (method["type"] in IN_ROUNDS) == in_rounds]
            stop: Fields = {"updates": updates, "messages": 8 * updates, "time": updates}
            # A run that has converged may still blow up at a later fault.
            if in_rounds or not (events or any("failures" in key for key in scenario["network"])):
                stop["gap"] = 1e-11
            if not methods:
                continue
            runs, curves = tables(program, {**scenario, "algorithms": methods, "stop": stop},
                                  "runs", "curves")
            for run in runs:
                found[run["algorithm"]] = has_diverged(
                    run, [row for row in curves if row["algorithm"] == run["algorithm"]])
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
