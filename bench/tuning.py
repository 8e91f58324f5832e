"""Sets each method's tuned steps beside the best of a grid, on the `auto` benchmark's cases."""

import os
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor

from scenarios import tables
from steps import GRAPHS, METHODS, Cell, Method, median_time, parser_for

WITHIN = 1.2
# The user's time limit, in times what `auto` takes.
PATIENCE = 10


def measure(cell: Cell) -> tuple[float, float]:
    """The tuned time over the grid's best, on the same seeds; and the trials for each key."""
    automatic, best = cell.auto_and_best()
    rows, trials = tables(cell.program, {**cell.scenario, "tune": True,
                                         "stop": cell.stop(PATIENCE * automatic)}, "runs", "tuning")
    keys = len(trials[0]) - list(trials[0]).index("error") - 1
    return median_time(rows) / best, len(trials) / keys


def report(program: str, method: Method, seed: int, replications: int) -> bool:
    cells = [Cell(program, method, graph, problem, seed, replications)
             for problem in method.problems for graph in GRAPHS]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        ratios, trials = zip(*pool.map(measure, cells))
    missed = [f"{cell.name}: {ratio:.2f}" for cell, ratio in zip(cells, ratios) if ratio > WITHIN]
    print(f"| `{method.name}` | {min(ratios):.2f} | {statistics.median(ratios):.2f} | "
          f"{max(ratios):.2f} | {len(cells) - len(missed)} of {len(cells)} | "
          f"{statistics.mean(trials):.0f}, {max(trials):.0f} | {'; '.join(missed)}", flush=True)
    return not missed


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--replications", type=int, default=3,
                        help="runs behind each median, of the grid and of the tuned steps")
    given = parser.parse_args()
    print(f"| Method | Least | Median | Greatest | Within {WITHIN} | Trials a key: mean, most |")
    missed = [method.name for method in METHODS if method.name in (given.method or [method.name])
              and not report(given.gossipsim, method, given.seed, given.replications)]
    if missed:
        sys.exit(f"error: not within {WITHIN} everywhere: {', '.join(missed)}")


if __name__ == "__main__":
    main()
