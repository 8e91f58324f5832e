"""What a whole process costs."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

WORKLOAD = Path(__file__).with_name("workload.yaml")


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    output: str


def measure(command: list[str]) -> Cost:
    # GNU time reports the peak; a child of this interpreter would start with Python's own.
    with tempfile.NamedTemporaryFile("r") as peak:
        began = time.perf_counter()
        process = subprocess.run(["time", "--format=%M", f"--output={peak.name}", *command],
                                 stdout=subprocess.PIPE, text=True, check=False)
        seconds = time.perf_counter() - began
        if process.returncode != 0:
            sys.exit(f"error: {command[0]} ended with status {process.returncode}")
        return Cost(seconds, int(peak.read()) * 1024 / 1e6, process.stdout)


def measure_together(commands: list[list[str]]) -> float:
    """The seconds until the last of several processes, started at once, has ended."""
    began = time.perf_counter()
    statuses = [process.wait() for process in [subprocess.Popen(command) for command in commands]]
    if any(statuses):
        sys.exit(f"error: {commands[0][0]} ended with status {max(statuses)}")
    return time.perf_counter() - began


@dataclass(frozen=True)
class Outcome:
    cost: Cost
    events: int
    error: float
    messages: int = 0


def workload_command(program: str, out: Path, jobs: int, *sets: str) -> list[str]:
    return [program, "run", str(WORKLOAD), "--out", str(out), "--jobs", str(jobs), "--no-plots",
            "--quiet", *(f"--set={entry}" for entry in sets)]


def run_workload(program: str, agents: int, until: float, *sets: str) -> Outcome:
    with tempfile.TemporaryDirectory() as out:
        cost = measure(workload_command(program, Path(out), 1, f"topology.agents={agents}",
                                        f"stop.time={until}", *sets))
        run, = csv.DictReader(Path(out, "runs.csv").read_text().splitlines())
    return Outcome(cost, int(run["events"]), float(run["error"]), int(run["messages"]))


def run_scenario(program: str, scenario: dict[str, Any]) -> dict[str, list[dict[str, str]]]:
    """The tables of one run on one thread, by their names."""
    with tempfile.TemporaryDirectory() as folder:
        path, out = Path(folder, "scenario.yaml"), Path(folder, "out")
        path.write_text(json.dumps(scenario))
        subprocess.run([program, "run", str(path), "--out", str(out), "--jobs", "1", "--no-plots",
                        "--quiet"], check=True)
        return {table.stem: list(csv.DictReader(table.read_text().splitlines()))
                for table in out.glob("*.csv")}


def corpus_file(name: str) -> Path:
    path = Path(os.environ.get("GOSSIPSIM_CORPUS", ""), name).resolve()
    if not path.is_file():
        sys.exit(f"error: this needs the data set {name}; set GOSSIPSIM_CORPUS to its folder")
    return path
