"""Times synchronous rounds against vectorized NumPy, on one thread, once they agree."""

import argparse
import os
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

# Before NumPy loads: one thread, and the kernels that OpenBLAS itself finds best.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import numpy as np  # noqa: E402
import scipy  # noqa: E402

import numpy_rounds  # noqa: E402
from numpy_rounds import Array  # noqa: E402
from processes import corpus_file, run_scenario  # noqa: E402

SIDE, RING, L2 = 32, 16, 1
CHECKED_ROUNDS = 50


@dataclass(frozen=True)
class Case:
    scenario: dict[str, Any]
    in_numpy: Callable[[int], Array]
    rounds: int
    # Minibatches are drawn differently, so there only the agents' mean agrees, and roughly.
    is_random: bool = False


def torus_case(dimension: int, rounds: int) -> Case:
    rng = np.random.default_rng(dimension)
    grid = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
    half = numpy_rounds.half_disagreement(np.sort(np.stack(
        [np.roll(grid, shift, axis).ravel() for shift in (1, -1) for axis in (0, 1)], axis=1)))
    curvatures = rng.uniform(0.5, 2, grid.size)
    centers = rng.uniform(-3, 3, (grid.size, dimension) if dimension > 1 else grid.size)
    step = 0.1
    return Case({"topology": {"type": "torus", "agents": grid.size},
                 "problem": {"type": "quadratic", "dimension": dimension,
                             "curvature": curvatures.tolist(), "center": centers.tolist()},
                 "algorithms": [{"type": "pg-extra", "step": step}]},
                lambda count: numpy_rounds.pg_extra_on_quadratics(
                    half, curvatures, centers, step, count), rounds)


def signed_blocks(path: Path) -> list[Array]:
    lines = [line.split() for line in path.read_text().splitlines()]
    entries = [(row, int(word.split(":")[0]) - 1, float(word.split(":")[1]))
               for row, words in enumerate(lines) for word in words[1:]]
    rows = np.zeros((len(lines), 1 + max(column for _, column, _ in entries)))
    for row, column, value in entries:
        rows[row, column] = value if float(lines[row][0]) > 0 else -value
    return list(np.array_split(rows, RING))


def logistic_case(path: Path, batch: int | None, rounds: int) -> Case:
    blocks = signed_blocks(path)
    half = numpy_rounds.half_disagreement(np.sort((np.arange(RING)[:, None] + [1, -1]) % RING))
    scenario = {"topology": {"type": "ring", "agents": RING},
                "problem": {"type": "logistic", "l2": L2, "split": "contiguous",
                            "data": {"type": "file", "path": str(path)}}}
    if batch is None:
        step = 2e-3
        gradient = numpy_rounds.logistic_gradient(blocks, L2 / RING, step)
        return Case({**scenario, "algorithms": [{"type": "pg-extra", "step": step}]},
                    lambda count: numpy_rounds.pg_extra(
                        half, gradient, np.zeros((RING, blocks[0].shape[1])), count), rounds)
    step = 2e-4
    method = {"type": "sync-gradient", "step": step, "power": 0, "batch": batch}
    return Case({**scenario, "algorithms": [method]},
                partial(numpy_rounds.minibatch_descent, half, blocks, L2 / RING, batch, step),
                rounds, is_random=True)


def run_ours(program: str, case: Case, rounds: int) -> tuple[float, Array]:
    tables = run_scenario(program, {**case.scenario, "clocks": "periodic", "stop": {"time": rounds},
                                    "record": {"points": 1, "states": True}})
    states = [[float(text) for key, text in row.items() if key[0] == "x"]
              for row in tables["states"]]
    return float(tables["timing"][-1]["seconds"]), np.array(states)


def check_agreement(program: str, name: str, case: Case) -> None:
    rounds = case.rounds if case.is_random else CHECKED_ROUNDS
    ours = run_ours(program, case, rounds)[1]
    theirs = case.in_numpy(rounds).reshape(ours.shape)
    if case.is_random:
        ours, theirs = ours.mean(axis=0), theirs.mean(axis=0)
    distance = np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)
    if not distance < (0.1 if case.is_random else 1e-10):
        sys.exit(f"error: on {name}, the two differ by {distance:.2g} of x after {rounds} rounds")


def race(program: str, name: str, case: Case, pairs: int) -> None:
    ours, theirs = [], []
    for _ in range(pairs):
        ours.append(run_ours(program, case, case.rounds)[0])
        began = time.perf_counter()
        case.in_numpy(case.rounds)
        theirs.append(time.perf_counter() - began)
    ratios = np.array(theirs) / ours
    print(f"{name:14} {np.median(ratios):5.2f} (from {ratios.min():.2f} to {ratios.max():.2f}); "
          f"a round takes {statistics.median(ours) / case.rounds * 1e6:.1f} µs, and NumPy's "
          f"{statistics.median(theirs) / case.rounds * 1e6:.1f}", flush=True)


CASES: dict[str, Callable[[], Case]] = {
    "scalars": lambda: torus_case(1, 30_000),
    "dimension-10": lambda: torus_case(10, 6_000),
    "dimension-100": lambda: torus_case(100, 800),
    "a1a": lambda: logistic_case(corpus_file("a1a"), None, 8_000),
    "a1a-batch-1": lambda: logistic_case(corpus_file("a1a"), 1, 30_000),
    "a1a-batch-8": lambda: logistic_case(corpus_file("a1a"), 8, 20_000),
    "a1a-batch-32": lambda: logistic_case(corpus_file("a1a"), 32, 10_000)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--pairs", type=int, default=7)
    parser.add_argument("--only", nargs="+", choices=CASES, default=list(CASES))
    given = parser.parse_args()
    print(f"Speed against NumPy {np.__version__} and SciPy {scipy.__version__}; "
          f"medians of {given.pairs} pairs")
    for name in given.only:
        case = CASES[name]()
        check_agreement(given.gossipsim, name, case)
        race(given.gossipsim, name, case, given.pairs)


if __name__ == "__main__":
    main()
