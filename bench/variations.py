"""The event rate when one thing about workload.yaml changes, as a share of the workload's own."""

import argparse
import statistics

from processes import Outcome, run_workload

VARIATIONS = {
    "constant delay": ["network.delay=0.1"],
    "uniform delay": ["network.delay={type: uniform, max: 0.2}"],
    "lognormal delay": ["network.delay={type: lognormal, mean: 0.1, sigma: 1}"],
    "Pareto delay": ["network.delay={type: pareto, mean: 0.1, shape: 1.5}"],
    "unequal rates": ["clocks.rate={1: 20, 2: 0.1, 3: 5, default: 1}"],
    "link failures": ["network.link_failures={mean_up: 50, mean_down: 5}"],
    "delay 0.001": ["network.delay.mean=0.001"],
    "delay 1000": ["network.delay.mean=1000"],
    "star": ["topology.type=star"],
    "daspdsds": ["algorithms=[{type: daspdsds, mu: 1}]"],
    "sync-admm": ["algorithms=[{type: sync-admm, rho: 1}]"],
    "gossip-gradient": ["algorithms=[gossip-gradient]"],
}


def rate(outcome: Outcome) -> float:
    return outcome.events / outcome.cost.seconds


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--agents", type=int, default=1024, help="a square")
    parser.add_argument("--time", type=float, default=4000, help="simulated time")
    parser.add_argument("--rounds", type=int, default=3, help="how many pairs to time")
    given = parser.parse_args()
    for name, sets in VARIATIONS.items():
        shares = [rate(run_workload(given.gossipsim, given.agents, given.time, *sets))
                  / rate(run_workload(given.gossipsim, given.agents, given.time))
                  for _ in range(given.rounds)]
        print(f"{name:16} {statistics.median(shares):5.0%}", flush=True)


if __name__ == "__main__":
    main()
