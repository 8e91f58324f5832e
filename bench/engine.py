"""Times gossipsim against three bare programs on workload.yaml, as whole processes in turn."""

import argparse
import json
import math
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from processes import Outcome, measure, run_workload

# ns-3's List scheduler is left out: its cost per event grows with the number of agents.
SCHEDULERS = ("PriorityQueue", "Heap", "Map", "Calendar")
EVENT_TOLERANCE = 0.01
SEEDS, DEVIATIONS = 8, 5
# At the full length a small torus is down to rounding, where any two programs would agree.
LATEST_CHECK = 20


@dataclass(frozen=True)
class Contender:
    name: str
    program: Path
    options: tuple[str, ...] = ()
    has_delay: bool = True

    def run(self, agents: int, time: float) -> Outcome:
        cost = measure([str(self.program), str(agents), str(time), *self.options])
        report = json.loads(cost.output)
        return Outcome(cost, report["events"], report["error"])


def fastest_ns3(program: Path, agents: int, time: float, names: list[str]) -> Contender:
    """By a trial at a tenth of the length."""
    choices = [Contender(f"ns-3 ({name})", program, (name,)) for name in names]
    return choices[0] if len(choices) == 1 else min(
        choices, key=lambda choice: choice.run(agents, time / 10).cost.seconds)


def check_errors(program: str, contenders: list[Contender], agents: int, time: float) -> None:
    for has_delay in (True, False):
        logs = [math.log(run_workload(program, agents, time, f"seed={seed}",
                                      *([] if has_delay else ["network.delay=0"])).error)
                for seed in range(SEEDS)]
        mean, spread = statistics.mean(logs), DEVIATIONS * statistics.stdev(logs)
        low, high = math.exp(mean - spread), math.exp(mean + spread)
        for contender in (one for one in contenders if one.has_delay == has_delay):
            error = contender.run(agents, time).error
            print(f"error at time {time:g}: {contender.name} {error:.4g}; "
                  f"gossipsim's seeds allow {low:.4g} to {high:.4g}", flush=True)
            if not low <= error <= high:
                sys.exit(f"error: {contender.name} does not simulate the same model")


def race(program: str, contenders: list[Contender], agents: int, time: float, rounds: int) -> None:
    results = [[run_workload(program, agents, time), *(one.run(agents, time) for one in contenders)]
               for _ in range(rounds)]
    print(f"\n{agents} agents to time {time:g}; medians of {rounds} rounds, speed against ns-3")
    for place, name in enumerate(["gossipsim", *(one.name for one in contenders)]):
        own, ours = results[0][place], results[0][0]
        if abs(own.events - ours.events) > EVENT_TOLERANCE * ours.events:
            sys.exit(f"error: gossipsim had {ours.events} events, and {name} {own.events}")
        ratios = [row[1].cost.seconds / row[place].cost.seconds for row in results]
        seconds = statistics.median(row[place].cost.seconds for row in results)
        print(f"{name:24} {statistics.median(ratios):6.2f} (from {min(ratios):.2f} to "
              f"{max(ratios):.2f}) {own.events / seconds / 1e6:6.2f} M events/s "
              f"{own.cost.megabytes:6.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("contenders", type=Path, help="their folder; bench/run supplies it")
    parser.add_argument("--agents", type=int, default=1024, help="a square")
    parser.add_argument("--time", type=float, default=4000, help="simulated time")
    parser.add_argument("--rounds", type=int, default=5, help="how often to time each")
    parser.add_argument("--scheduler", choices=SCHEDULERS, help="ns-3's; else its fastest")
    given = parser.parse_args()
    if given.rounds < 1 or not given.time > 0:
        parser.error("--rounds and --time must be positive")
    contenders = [
        fastest_ns3(given.contenders / "ns3_workload", given.agents, given.time,
                    [given.scheduler] if given.scheduler else list(SCHEDULERS)),
        Contender("std::priority_queue", given.contenders / "heap_workload"),
        Contender("no queue", given.contenders / "queueless_workload", has_delay=False)]
    check_errors(given.gossipsim, contenders, given.agents, min(given.time / 2, LATEST_CHECK))
    race(given.gossipsim, contenders, given.agents, given.time, given.rounds)


if __name__ == "__main__":
    main()
