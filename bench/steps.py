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


METHODS = [
    *(Method(name, key, 2, 4) for name, key in (
        ("async-admm", "rho"), ("sync-admm", "rho"), ("distributed-admmds+", "mu"),
        ("daspdsds", "mu"), ("distributed-cdpd", "sigma"))),
    Method("gradient-tracking", "step", problems=("well", "badly", "logistic")),
    Method("pg-extra", "step"),
    Method("sync-gradient", "step", target=1e-3),
    Method("gossip-gradient", "step", target=1e-3),
    Method("gossip-average", "gain", problems=("average",)),
    Method("nids", "step"),
    Method("diging", "step", problems=("well", "badly", "logistic")),
    Method("async-pg-extra", "step"),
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
    return problems[name]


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
        self.scenario: Fields = {"seed": seed, "replications": replications,
                                 "topology": GRAPHS[graph], "algorithms": [method.name]}
        agents = check(program, {**self.scenario, "algorithms": ["async-admm"]})["agents"]
        self.scenario["problem"] = problem_of(problem, agents, seed)
        described = check(program, self.scenario)
        self.error = method.target * max(1, sum(x * x for x in described["optimum"]))
        self.start: float = described["algorithms"][0]["parameters"][method.key]

    def stop(self, limit: float) -> Fields:
        return {"time": 1.1 * limit, "error": self.error, "hold": 0.1}

    def time_at(self, value: float | str, limit: float) -> float:
        method = self.method
        if method.key == "gain" and isinstance(value, float) and value > 1:
            return math.inf
        rows = runs(self.program, {**self.scenario, "stop": self.stop(limit),
                                   "algorithms": [{"type": method.name, method.key: value}]})
        if value == "auto" and any(row["status"] == "diverged" for row in rows):
            sys.exit(f"error: auto diverged for {method.name} on {self.name}")
        return median_time(rows)

    def auto_and_best(self) -> tuple[float, float]:
        automatic = self.time_at("auto", LONGEST)
        return automatic, best_time(self.time_at, self.start, automatic)


def median_time(rows: Rows) -> float:
    return statistics.median(
        float(row["time"]) if row["status"] == "reached" else math.inf for row in rows)


def slowdown(program: str, method: Method, graph: str, problem: str, seed: int) -> float:
    """The time that `auto` takes over the best, both as medians of three runs."""
    automatic, best = Cell(program, method, graph, problem, seed).auto_and_best()
    return automatic / best


def report(program: str, method: Method, seed: int) -> bool:
    """Prints a row of the manual's table, and says whether the method meets its bounds."""
    cells = [(graph, problem) for problem in method.problems for graph in GRAPHS]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        ratios = dict(zip(cells, pool.map(
            lambda cell: slowdown(program, method, cell[0], cell[1], seed), cells)))
    groups = [" ".join(f"{ratios[graph, problem]:.1f}" for graph in GRAPHS)
              for problem in method.problems]
    if len(groups) < len(PROBLEMS):
        by_problem = dict(zip(method.problems, groups))
        groups = [by_problem.get(name, "") for name in PROBLEMS]
        groups[0] = by_problem.get("average", groups[0])
    within = sum(ratio <= method.usual for ratio in ratios.values())
    print(f"| `{method.name}` | {' | '.join(groups)} | {within} of {len(cells)} within "
          f"{method.usual} |", flush=True)
    return 10 * within >= 9 * len(cells) and max(ratios.values()) <= method.worst


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--seed", type=int, default=1, help="of the graphs, costs and runs")
    parser.add_argument("--method", action="append", choices=[each.name for each in METHODS],
                        help="only this one; may be repeated")
    return parser


def main() -> None:
    given = parser_for(__doc__).parse_args()
    print(f"Each cell has: {', '.join(GRAPHS)}\n| Method | {' | '.join(PROBLEMS)} | |")
    missed = [method.name for method in METHODS if method.name in (given.method or [method.name])
              and not report(given.gossipsim, method, given.seed)]
    if missed:
        sys.exit(f"error: outside their bounds: {', '.join(missed)}")


if __name__ == "__main__":
    main()
