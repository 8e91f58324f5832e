"""Time and memory for ten times as many epochs, of each kind."""

import argparse
import json
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from processes import Cost, measure

Keys = dict[str, Any]
ROWS = {"type": "clusters", "rows": 1600, "features": 10, "classes": 2}


def turns(epochs: int) -> Keys:
    return {"network": {"events": [
        {"time": k + 1, "agent_joins" if k % 2 else "agent_leaves": 1 + k // 2 % 16}
        for k in range(epochs)]}}


KINDS: dict[str, tuple[int, Callable[[int], Keys]]] = {
    "drift": (1_000_000, lambda _: {"problem": {"change": {"period": 1, "drift": 0.1}}}),
    "window": (20_000, lambda _: {"problem": {"type": "logistic", "l2": 1, "data": ROWS,
                                              "change": {"period": 1, "window": 30}}}),
    "leaves and joins": (40_000, turns),
}


def cost(program: str, epochs: int, keys: Keys) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scenario.json")
        path.write_text(json.dumps({"topology": {"type": "torus", "agents": 16},
                                    "algorithms": ["daspdsds"], "stop": {"time": epochs}, **keys}))
        return measure([program, "run", str(path), "--out", str(Path(folder, "out")),
                        "--no-plots", "--quiet"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--pairs", type=int, default=5, help="how many pairs to time")
    given = parser.parse_args()
    for name, (epochs, keys) in KINDS.items():
        pairs = [[cost(given.gossipsim, count, keys(count)) for count in (epochs, epochs // 10)]
                 for _ in range(given.pairs)]
        time = statistics.median(many.seconds / few.seconds for many, few in pairs)
        many, few = pairs[-1]
        print(f"{name}: {epochs:,} epochs take {many.seconds:.1f} s and {many.megabytes:.1f} MB; "
              f"against a tenth, {time:.1f} times the time and "
              f"{many.megabytes / few.megabytes:.2f} times the memory", flush=True)


if __name__ == "__main__":
    main()
