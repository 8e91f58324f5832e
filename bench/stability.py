"""How far below divergence `auto` keeps `gradient-tracking` and the gain, on random networks."""

import argparse
import os
import random
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor

from scenarios import Fields, check, runs

FACTORS = (1, 1.4, 2, 4, 8, 16)
UPDATES = 600_000


def draw_delay(draw: random.Random) -> Fields | float:
    mean = draw.choice([0, 0.5, 2, 5, 20, 50])
    laws: list[Fields | float] = [
        mean, mean, {"type": "uniform", "min": 0.8 * mean, "max": 1.2 * mean},
        {"type": "exponential", "mean": mean},
        {"type": "lognormal", "mean": mean, "sigma": draw.choice([0.1, 0.5, 1.5])},
        {"type": "pareto", "mean": mean, "shape": draw.choice([1.1, 1.5, 2.5, 8])}]
    return draw.choice(laws)


def draw_scenario(seed: int) -> Fields:
    draw = random.Random(seed)
    agents = draw.choice([2, 3, 5, 8, 16])
    slowest = draw.choice([1, 1, 0.3, 0.02])
    rates = [slowest ** draw.random() for _ in range(agents)]
    network: Fields = {"delay": draw_delay(draw), "fifo": draw.random() < 0.2}
    if draw.random() < 0.3:
        network["links"] = [{"between": [1, 2], "delay": draw_delay(draw)}]
    return {
        "seed": seed, "network": network,
        "topology": {"type": draw.choice(["path", "ring", "star", "complete", "tree"]),
                     "agents": agents},
        "problem": {"curvature": [draw.choice([1, 1, 0.01]) ** draw.random() for _ in rates]},
        "clocks": draw.choice([{"type": "poisson", "rate": rates},
                               {"type": "periodic", "period": [1 / rate for rate in rates]},
                               {"type": "bernoulli", "probability": [0.9 * q for q in rates]}]),
        "stop": {"updates": UPDATES}}


def is_stable(program: str, scenario: Fields, algorithm: Fields) -> bool:
    """Centres lie in [-3, 3], so no stable run ends with an error above 36."""
    run, = runs(program, {**scenario, "algorithms": [algorithm]})
    return run["status"] != "diverged" and float(run["error"]) < 36


def margin(program: str, seed: int) -> tuple[float, bool]:
    """The largest factor on the step that is still stable, or 0; and whether the gain is."""
    scenario = draw_scenario(seed)
    described = check(program, {**scenario, "algorithms": ["gradient-tracking"]})
    step = described["algorithms"][0]["parameters"]["step"]
    largest = 0.0
    for factor in FACTORS:
        if not is_stable(program, scenario, {"type": "gradient-tracking", "step": factor * step}):
            break
        largest = factor
    return largest, is_stable(program, {**scenario, "problem": "average"},
                              {"type": "gossip-average"})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--networks", type=int, default=500, help="how many to draw")
    given = parser.parse_args()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = list(pool.map(lambda seed: margin(given.gossipsim, seed), range(given.networks)))
    factors = [factor for factor, _ in found]
    print(f"gradient-tracking: stable at {min(factors):g} times auto on all {len(found)} networks, "
          f"and at {statistics.median_low(factors):g} times on half")
    print(f"gossip-average: stable on {sum(stable for _, stable in found)}")
    if failed := [seed for seed, (factor, stable) in enumerate(found) if not (factor and stable)]:
        sys.exit(f"error: auto is unstable with the seeds {failed}")


if __name__ == "__main__":
    main()
