"""Events and messages a second when workload.yaml changes, as shares of the workload's own."""

import argparse
import statistics

from processes import run_workload

# A step and a sending each take as long as the delay does.
COMPUTE = "compute={type: exponential, mean: 0.1}"
LINKS = ["network.bandwidth=1280", "network.uplink=2560"]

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
    "compute": [COMPUTE],
    "bandwidth": LINKS,
    "both": [COMPUTE, *LINKS],
    "both, ready": [COMPUTE, *LINKS, "clocks=ready"],
}


def shares(program: str, agents: int, until: float, sets: list[str]) -> tuple[float, float]:
    own, plain = run_workload(program, agents, until, *sets), run_workload(program, agents, until)
    speed = plain.cost.seconds / own.cost.seconds
    return speed * own.events / plain.events, speed * own.messages / plain.messages


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--agents", type=int, default=1024, help="a square")
    parser.add_argument("--time", type=float, default=4000, help="simulated time")
    parser.add_argument("--rounds", type=int, default=3, help="how many pairs to time")
    parser.add_argument("--only", nargs="+", choices=VARIATIONS, help="some of the variations")
    given = parser.parse_args()
    print(f"{'':16} {'events':>6} {'messages':>8}")
    for name in given.only or VARIATIONS:
        pairs = [shares(given.gossipsim, given.agents, given.time, VARIATIONS[name])
                 for _ in range(given.rounds)]
        events, messages = map(statistics.median, zip(*pairs))
        print(f"{name:16} {events:6.0%} {messages:8.0%}", flush=True)


if __name__ == "__main__":
    main()
