"""What pilots add to the time of a study. `behavior: 2` has the same formulas, and no pilot."""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

from scenarios import Fields

SMALL: Fields = {"topology": {"type": "ring", "agents": 8}, "problem": {"curvature": 1},
                 "algorithms": ["daspdsds", "gradient-tracking", "async-pg-extra"],
                 "stop": {"time": 1000}}
CASES: dict[str, Fields] = {
    "1,000 points on 10 networks": {**SMALL, "sweep": {
        "network.delay": [0.5 * step for step in range(10)], "seed": list(range(100))}},
    "1,000 points on 1,000 networks": {**SMALL, "sweep": {
        "network.delay": [0.005 * step for step in range(1000)]}},
    "a million agents": {"topology": {"type": "torus", "rows": 1000, "columns": 1000},
                         "network": {"delay": 0.5}, "algorithms": ["gradient-tracking"],
                         "stop": {"time": 5}},
}


def seconds(program: str, scenario: Fields) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scenario.json")
        path.write_text(json.dumps(scenario))
        began = time.perf_counter()
        subprocess.run([program, "run", path, "--out", f"{folder}/out", "--jobs", "1",
                        "--no-plots", "--quiet"], check=True, capture_output=True)
        return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--repeats", type=int, default=3, help="the least time counts")
    given = parser.parse_args()
    for name, scenario in CASES.items():
        pairs = [(seconds(given.gossipsim, scenario),
                  seconds(given.gossipsim, {**scenario, "behavior": 2}))
                 for _ in range(given.repeats)]
        piloted, plain = min(pair[0] for pair in pairs), min(pair[1] for pair in pairs)
        print(f"{name}: {piloted / plain:.2f} times the time without pilots ({plain:.1f} s)",
              flush=True)


if __name__ == "__main__":
    main()
