"""Times gossipsim against ns-3 on workload.yaml, as whole processes in alternating pairs."""

import argparse
import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

WORKLOAD = Path(__file__).with_name("workload.yaml")
# ns-3's List scheduler is left out: its cost per event grows with the number of agents.
SCHEDULERS = ("PriorityQueue", "Heap", "Map", "Calendar")
EVENT_TOLERANCE = 0.01


@dataclass(frozen=True)
class Size:
    agents: int
    time: float


@dataclass(frozen=True)
class Outcome:
    seconds: float
    events: int
    error: float


def timed(command: list[str]) -> tuple[float, str]:
    began = time.perf_counter()
    process = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    seconds = time.perf_counter() - began
    if process.returncode != 0:
        sys.exit(f"error: {command[0]} ended with status {process.returncode}")
    return seconds, process.stdout


def run_gossipsim(program: str, size: Size) -> Outcome:
    with tempfile.TemporaryDirectory() as scratch:
        results = Path(scratch, "results")
        seconds, _ = timed([
            program, "run", str(WORKLOAD), "--jobs", "1", "--no-plots", "--quiet",
            "--out", str(results),
            "--set", f"topology.agents={size.agents}", "--set", f"stop.time={size.time}",
        ])
        with open(results / "runs.csv", encoding="utf-8", newline="") as table:
            (run,) = csv.DictReader(table)
    return Outcome(seconds, int(run["events"]), float(run["error"]))


def run_ns3(program: str, size: Size, scheduler: str) -> Outcome:
    seconds, output = timed(
        [program, f"--agents={size.agents}", f"--time={size.time}", f"--scheduler={scheduler}"])
    run = json.loads(output)
    return Outcome(seconds, run["events"], run["error"])


def fastest_scheduler(program: str, size: Size) -> str:
    """By the best of three trials at a tenth of the length."""
    trial = replace(size, time=size.time / 10)
    best = {name: min(run_ns3(program, trial, name).seconds for _ in range(3))
            for name in SCHEDULERS}
    print("ns-3 trials:", ", ".join(f"{name} {seconds:.3f} s" for name, seconds in best.items()))
    return min(best, key=best.__getitem__)


def check_same_work(ours: Outcome, theirs: Outcome, largest_error: float) -> None:
    if abs(ours.events - theirs.events) > EVENT_TOLERANCE * theirs.events:
        sys.exit(f"error: gossipsim had {ours.events} events and ns-3 {theirs.events}; "
                 f"they must agree within {EVENT_TOLERANCE:.0%}")
    for name, outcome in (("gossipsim", ours), ("ns-3", theirs)):
        if not outcome.error <= largest_error:
            sys.exit(f"error: {name} ended at error {outcome.error:.3g}, above {largest_error:g}; "
                     "a shorter or larger run needs a larger --error")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("ns3", help="the built ns3_workload; bench/run supplies it")
    parser.add_argument("--agents", type=int, default=1024, help="a square")
    parser.add_argument("--time", type=float, default=4000, help="simulated time")
    parser.add_argument("--error", type=float, default=1e-12, help="both must end below this")
    parser.add_argument("--pairs", type=int, default=7, help="how many pairs to time")
    parser.add_argument("--scheduler", choices=("fastest", *SCHEDULERS), default="fastest",
                        help="ns-3's event queue")
    arguments = parser.parse_args()
    if arguments.pairs < 1 or not arguments.time > 0:
        parser.error("--pairs and --time must be positive")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    size = Size(arguments.agents, arguments.time)
    scheduler = arguments.scheduler
    if scheduler == "fastest":
        scheduler = fastest_scheduler(arguments.ns3, size)
    print(f"{size.agents} agents to time {size.time:g}; ns-3 uses its {scheduler} scheduler")
    ratios = []
    for pair in range(1, arguments.pairs + 1):
        ours = run_gossipsim(arguments.gossipsim, size)
        theirs = run_ns3(arguments.ns3, size, scheduler)
        check_same_work(ours, theirs, arguments.error)
        ratios.append(theirs.seconds / ours.seconds)
        print(f"pair {pair}: gossipsim {ours.seconds:.3f} s, ns-3 {theirs.seconds:.3f} s, "
              f"ratio {ratios[-1]:.2f}", flush=True)
    print(f"events: gossipsim {ours.events}, ns-3 {theirs.events}")
    print(f"final error: gossipsim {ours.error:.3g}, ns-3 {theirs.error:.3g}")
    print(f"gossipsim runs at {statistics.median(ratios):.2f} times the speed of ns-3 "
          f"(median of {len(ratios)} pairs, from {min(ratios):.2f} to {max(ratios):.2f})")


if __name__ == "__main__":
    main()
