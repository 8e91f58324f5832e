"""Times compiled protocols against the same classes interpreted, and against the built-in."""

import argparse
import statistics
import sys
import time
from importlib import import_module
from pathlib import Path
from typing import Any

from from_python import run_here
from simpy_workload import Admm

sys.path.append(str(Path(__file__).parents[1] / "examples" / "python"))

CHECK_TIME = 5


def seconds_per_event(method: Any, until: float) -> float:
    began = time.perf_counter()
    events = run_here(until, {"algorithms": [method]} if method else {})["events"]
    return float((time.perf_counter() - began) / events)


def spread(ratios: list[float]) -> str:
    return f"{statistics.median(ratios):.1f} (from {min(ratios):.1f} to {max(ratios):.1f})"


def measure(base: type, keys: dict[str, Any], given: argparse.Namespace) -> None:
    plain = {"type": base, **keys}
    compiled = {"type": type(base.__name__, (base,), {"compiled": True}), **keys}
    began = time.perf_counter()
    error = run_here(CHECK_TIME, {"algorithms": [compiled]})["error"]
    first_call = time.perf_counter() - began
    if abs(error / run_here(CHECK_TIME, {"algorithms": [plain]})["error"] - 1) > 1e-12:
        sys.exit(f"error: {base.__name__} has other iterates when it is compiled")
    contenders = [(plain, given.time), (compiled, given.compiled_time), (None, given.compiled_time)]
    rounds = []
    for turn in range(given.rounds):
        times = {place % 3: seconds_per_event(*contenders[place % 3])
                 for place in range(turn, turn + 3)}
        rounds.append([times[place] for place in range(3)])
    print(f"{base.__name__}: its first run, with compiling, takes {first_call:.1f} s. Compiled, it "
          f"is {spread([slow / ours for slow, ours, _ in rounds])} times as fast as interpreted, "
          f"and takes {spread([ours / fast for _, ours, fast in rounds])} times the built-in's "
          f"time, at {1e6 * statistics.median(ours for _, ours, _ in rounds):.2f} us an event.",
          flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--rounds", type=int, default=11, help="how often to time each")
    parser.add_argument("--time", type=float, default=100, help="simulated, when interpreted")
    parser.add_argument("--compiled-time", type=float, default=2000, help="for the other two")
    given = parser.parse_args()
    measure(Admm, {}, given)
    measure(import_module("methods").PairwiseAdmm, {"rho": 1.0}, given)


if __name__ == "__main__":
    main()
