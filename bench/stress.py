"""Times `stress` with its default settings: each built-in method, and the manual's own example."""

import argparse
import json
import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import gossipsim as gs
from processes import measure

MANUAL = Path(__file__).parents[1] / "docs"
RING = {"topology": {"type": "ring", "agents": 12}}


def built_in_seconds(program: str, method: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        scenario = Path(folder, "scenario.yaml")
        scenario.write_text(json.dumps({**RING, "algorithms": [method]}))
        refused = subprocess.run([program, "check", scenario], capture_output=True).returncode != 0
        return measure([program, "stress", str(scenario), "--out", f"{folder}/found", "--jobs", "2",
                        "--quiet", *["--set", "problem=average"] * refused]).seconds


def example_seconds() -> float:
    names: dict[str, Any] = {}
    page = (MANUAL / "python-methods.md").read_text()
    exec(page.split("```python\n")[1].split("results = ")[0], names)
    began = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        gs.stress({**RING, "algorithms": [names["BroadcastAdmm"]]}, folder, jobs=2)
    return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="bench/run supplies it")
    program = parser.parse_args().program
    listing = (MANUAL / "methods.md").read_text().split("## What stays exact")[0]
    print("Seconds on a ring of 12 and two jobs, with the report")
    for method in re.findall(r"^\| `(\S+)` \|", listing, re.MULTILINE):
        print(f"{method:22}{built_in_seconds(program, method):6.1f}", flush=True)
    print(f"{'BroadcastAdmm':22}{example_seconds():6.1f}")


if __name__ == "__main__":
    main()
