"""Runs scenarios that are given as dictionaries."""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

Fields = dict[str, Any]
Rows = list[dict[str, str]]


def _call(program: str, folder: str, scenario: Fields, command: str, *options: str) -> str:
    path = Path(folder, "scenario.json")
    path.write_text(json.dumps(scenario))
    process = subprocess.run([program, command, str(path), *options], capture_output=True,
                             text=True, check=False)
    if process.returncode != 0:
        sys.exit(f"error: {process.stderr}")
    return process.stdout


def check(program: str, scenario: Fields) -> Fields:
    with tempfile.TemporaryDirectory() as folder:
        described: Fields = json.loads(_call(program, folder, scenario, "check", "--json"))
    return described


def tables(program: str, scenario: Fields, *names: str) -> list[Rows]:
    """The rows of these CSV files, made on one thread."""
    with tempfile.TemporaryDirectory() as folder:
        _call(program, folder, {**scenario, "record": {"points": 1}}, "run", "--out",
              f"{folder}/out", "--jobs", "1", "--no-plots", "--quiet")
        return [list(csv.DictReader(Path(folder, f"out/{name}.csv").read_text().splitlines()))
                for name in names]


def runs(program: str, scenario: Fields) -> Rows:
    return tables(program, scenario, "runs")[0]
