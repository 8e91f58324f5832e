"""Sets each method's `auto` step beside the best of a grid, by simulated time to a target error."""

import argparse
import math
import os
import random
import statistics
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from scenarios import Fields, Rows, check, runs

HEART = {"path": str(Path(__file__).resolve().parents[1] / "scenarios/data/heart_scale")}
ABILENE = [[1, 2], [1, 3], [2, 3], [2, 4], [4, 5], [3, 6], [6, 5], [6, 7], [5, 8], [7, 8], [7, 9],
           [8, 10], [9, 11], [10, 11]]
GRAPHS: dict[str, Fields] = {
    "ring": {"type": "ring", "agents": 20},
    "star": {"type": "star", "agents": 20},
    "scale-free": {"type": "scale-free", "agents": 24, "attach": 2},
    "barbell": {"type": "barbell", "agents": 12},
    "Abilene": {"type": "edges", "edges": ABILENE},
}
PROBLEMS = ("well", "badly", "lasso", "logistic")
SMOOTH = ("well", "badly", "logistic")
DELAYS: dict[str, Fields | float] = {"steady delay": 5,
                                     "random delay": {"type": "exponential", "mean": 5}}
HARDER = (*DELAYS, "batches")
HARDER_USUAL = 5
LONGEST = 2e6
GRID_RATIO = math.sqrt(2)
# The walk along the grid ends where a step takes this many times the best so far.
HOPELESS = 3


@dataclass(frozen=True)
class Method:
    name: str
    key: str
    # The bound on `auto` in nine cells of ten, and in all.
    usual: float = 5
    worst: float = math.inf
    # A share of max(1, |x*|²). Methods whose steps fall never get far.
    target: float = 1e-8
    problems: tuple[str, ...] = PROBLEMS
    harder: tuple[str, ...] = HARDER
    # Also searched in the harder cases.
    other_keys: tuple[str, ...] = ()

    def batch(self) -> Fields:
        return {"batch": 1, "estimator": "saga"} if self.target < 1e-3 else {"batch": 4}


METHODS = [
    *(Method(name, "rho", 2, 4, harder=tuple(DELAYS)) for name in ("async-admm", "sync-admm")),
    *(Method(name, "mu", 2, 4, other_keys=("tau",))
      for name in ("distributed-admmds+", "daspdsds")),
    Method("distributed-cdpd", "sigma", 2, 4),
    Method("gradient-tracking", "step", problems=SMOOTH),
    Method("pg-extra", "step"),
    Method("sync-gradient", "step", target=1e-3),
    Method("gossip-gradient", "step", target=1e-3),
    Method("gossip-average", "gain", problems=("average",), harder=tuple(DELAYS)),
    Method("nids", "step"),
    Method("diging", "step", problems=SMOOTH),
    Method("async-pg-extra", "step", other_keys=("relaxation",)),
    Method("choco-sgd", "step", target=1e-3),
]


def problem_of(name: str, agents: int, seed: int) -> Fields:
    draw = random.Random(seed)
    problems: dict[str, Fields] = {
        "well": {"dimension": 2},
        "badly": {"dimension": 2, "curvature": [10 ** draw.uniform(-2, 2) for _ in range(agents)]},
        "lasso": {"type": "least-squares", "l1": 5, "data": HEART},
        "logistic": {"type": "logistic", "l2": 0.1, "split": "shuffled", "data": HEART},
        "average": {"type": "average", "dimension": 2},
    }
    return problems["logistic" if name == "batches" else name]


def best_time(time_at: Callable[[float, float], float], start: float, time: float) -> float:
    """Walks both ways from `start`, which takes `time`. `time_at` takes a value and a limit."""
    best = time
    for ratio in (GRID_RATIO, 1 / GRID_RATIO):
        for count in range(1, 25):
            time = time_at(start * ratio ** count, min(HOPELESS * best, LONGEST))
            if time == math.inf and best < math.inf:
                break
            best = min(best, time)
    return best


class Cell:
    """One method on one graph and problem."""

    def __init__(self, program: str, method: Method, graph: str, problem: str, seed: int,
                 replications: int = 3) -> None:
        self.program, self.method, self.name = program, method, f"{graph}, {problem}"
        self.algorithm = {"type": method.name, **(method.batch() if problem == "batches" else {})}
        self.keys = [method.key, *(method.other_keys if problem in HARDER else ())]
        self.scenario: Fields = {"seed": seed, "replications": replications,
                                 "topology": GRAPHS[graph], "algorithms": [self.algorithm],
                                 "network": {"delay": DELAYS.get(problem, 0)}}
        agents = check(program, {**self.scenario, "algorithms": ["async-admm"]})["agents"]
        self.scenario["problem"] = problem_of(
            method.problems[0] if problem in DELAYS else problem, agents, seed)
        described = check(program, self.scenario)
        self.error = method.target * max(1, sum(x * x for x in described["optimum"]))
        self.start: Fields = described["algorithms"][0]["parameters"]

    def stop(self, limit: float) -> Fields:
        return {"time": 1.1 * limit, "error": self.error, "hold": 0.1}

    def time_at(self, key: str, value: float | str, limit: float) -> float:
        if key in ("gain", "relaxation") and isinstance(value, float) and value > 1:
            return math.inf
        rows = runs(self.program, {**self.scenario, "stop": self.stop(limit),
                                   "algorithms": [{**self.algorithm, key: value}]})
        if value == "auto" and any(row["status"] == "diverged" for row in rows):
            sys.exit(f"error: auto diverged for {self.method.name} on {self.name}")
        return median_time(rows)

    def auto_and_best(self) -> tuple[float, float]:
        automatic = self.time_at(self.method.key, "auto", LONGEST)
        return automatic, min(best_time(partial(self.time_at, key), self.start[key], automatic)
                              for key in self.keys)


def median_time(rows: Rows) -> float:
    return statistics.median(
        float(row["time"]) if row["status"] == "reached" else math.inf for row in rows)


def slowdown(program: str, method: Method, graph: str, problem: str, seed: int) -> float:
    """The time that `auto` takes over the best, both as medians of three runs."""
    automatic, best = Cell(program, method, graph, problem, seed).auto_and_best()
    return automatic / best


def report(program: str, method: Method, seed: int, harder: bool) -> list[float]:
    """Prints a row of one of the manual's tables, and returns its cells."""
    problems = method.harder if harder else method.problems
    cells = [(graph, problem) for problem in problems for graph in GRAPHS]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        ratios = dict(zip(cells, pool.map(
            lambda cell: slowdown(program, method, cell[0], cell[1], seed), cells)))
    groups = {"well" if problem == "average" else problem:
              " ".join(f"{ratios[graph, problem]:.1f}" for graph in GRAPHS) for problem in problems}
    usual = HARDER_USUAL if harder else method.usual
    print(f"| `{method.name}` | "
          + " | ".join(groups.get(name, "") for name in (HARDER if harder else PROBLEMS))
          + f" | {sum(ratio <= usual for ratio in ratios.values())} of {len(cells)} within "
          f"{usual} |", flush=True)
    return list(ratios.values())


def are_mostly_within(ratios: list[float], usual: float) -> bool:
    return 10 * sum(ratio <= usual for ratio in ratios) >= 9 * len(ratios)


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--seed", type=int, default=1, help="of the graphs, costs and runs")
    parser.add_argument("--method", action="append", choices=[each.name for each in METHODS],
                        help="only this one; may be repeated")
    return parser


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--table", choices=["plain", "harder"], help="only this one")
    given = parser.parse_args()
    methods = [method for method in METHODS if method.name in (given.method or [method.name])]
    print(f"Each cell has: {', '.join(GRAPHS)}")
    missed = []
    if given.table != "harder":
        print(f"| Method | {' | '.join(PROBLEMS)} | |")
        for method in methods:
            ratios = report(given.gossipsim, method, given.seed, harder=False)
            if not (are_mostly_within(ratios, method.usual) and max(ratios) <= method.worst):
                missed.append(method.name)
    if given.table != "plain":
        print(f"| Method | {' | '.join(HARDER)} | |")
        ratios = [ratio for method in methods
                  for ratio in report(given.gossipsim, method, given.seed, harder=True)]
        print(f"{sum(ratio <= HARDER_USUAL for ratio in ratios)} of {len(ratios)} are within "
              f"{HARDER_USUAL}")
        if not are_mostly_within(ratios, HARDER_USUAL):
            missed.append("the cases with delay and batches")
    if missed:
        sys.exit(f"error: outside their bounds: {', '.join(missed)}")


if __name__ == "__main__":
    main()
