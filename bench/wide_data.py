"""Times `async-admm` on wide data against another build of gossipsim, to the same error."""

import argparse
import statistics
import sys
from collections.abc import Callable
from typing import Any

from processes import corpus_file, run_scenario

AGENTS = 8


def lasso() -> dict[str, Any]:
    data = {"type": "sparse-signal", "features": 2048, "rows": 32 * AGENTS}
    return {"problem": {"type": "least-squares", "data": data, "l1": 20},
            "algorithms": [{"type": "async-admm", "rho": 20}], "stop": {"error": 1e-6, "time": 1e4}}


def text() -> dict[str, Any]:
    data = {"type": "file", "path": str(corpus_file("sofia_demo.train"))}
    return {"problem": {"type": "logistic", "data": data, "l2": 1},
            "algorithms": [{"type": "async-admm", "rho": 0.5}],
            "stop": {"error": 1e-6, "time": 1e4}}


CASES: dict[str, Callable[[], dict[str, Any]]] = {"lasso": lasso, "sofia": text}


def run(program: str, scenario: dict[str, Any]) -> tuple[float, int]:
    """The run's seconds and updates."""
    tables = run_scenario(program, {**scenario, "topology": {"type": "ring", "agents": AGENTS},
                                    "record": {"points": 1}})
    outcome, = tables["runs"]
    if not float(outcome["error"]) <= scenario["stop"]["error"]:
        sys.exit(f"error: {program} ended at an error of {outcome['error']}")
    return float(tables["timing"][-1]["seconds"]), int(outcome["updates"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("other", help="the program to compare with, such as release 1's")
    parser.add_argument("--pairs", type=int, default=5)
    parser.add_argument("--only", nargs="+", choices=CASES, default=list(CASES))
    given = parser.parse_args()
    for name in given.only:
        scenario = CASES[name]()
        pairs = [(run(given.gossipsim, scenario), run(given.other, scenario))
                 for _ in range(given.pairs)]
        ratios = [theirs[0] / ours[0] for ours, theirs in pairs]
        costs = [f"{statistics.median(seconds / count for seconds, count in side) * 1e6:.0f} µs × "
                 f"{side[0][1]}" for side in zip(*pairs)]
        print(f"{name:6} {statistics.median(ratios):5.2f} (from {min(ratios):.2f} to "
              f"{max(ratios):.2f}); updates: {costs[0]}, against {costs[1]}", flush=True)


if __name__ == "__main__":
    main()
