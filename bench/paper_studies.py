"""Runs the papers' scenarios into folders of their own, and reads them back."""

import csv
import json
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from scenarios import Fields, Rows

SHIPPED = Path(__file__).resolve().parents[1] / "scenarios"


@dataclass(frozen=True)
class Study:
    folder: Path

    @property
    def points(self) -> list[Fields]:
        points: list[Fields] = json.loads((self.folder / "summary.json").read_text())["points"]
        return points

    def rows(self, table: str, point: Fields, algorithm: Fields) -> Rows:
        rows = csv.DictReader((self.folder / f"{table}.csv").read_text().splitlines())
        return [row for row in rows
                if int(row["point"]) == point["point"] and row["algorithm"] == algorithm["label"]]


@dataclass(frozen=True)
class Lab:
    program: str
    out: Path
    is_small: bool
    keeps_finished: bool
    options: list[str]

    def shipped(self, name: str) -> Study:
        """That scenario of scenarios/papers; or its twin, if it has one and small ones are run."""
        twin = SHIPPED / f"papers/{name}-small.yaml"
        return self.run(twin if self.is_small and twin.exists()
                        else SHIPPED / f"papers/{name}.yaml")

    def finished(self, name: str) -> Study | None:
        folder = self.out / name
        return Study(folder) if self.keeps_finished and (folder / "summary.json").exists() else None

    def run(self, scenario: Path) -> Study:
        if study := self.finished(scenario.stem):
            return study
        folder = self.out / scenario.stem
        print(f"Running {scenario.stem} into {folder}", file=sys.stderr)
        command = [self.program, "run", str(scenario), "--out", str(folder), "--quiet",
                   *self.options]
        if status := subprocess.run(command, check=False).returncode:
            sys.exit(f"error: {scenario.stem} ended with status {status}")
        return Study(folder)


def print_table(title: str, heads: list[str], rows: Iterable[list[str]]) -> None:
    """As Markdown, in which the manual has it."""
    lines = [f"| {' | '.join(cells)} |" for cells in (heads, *rows)]
    print(title, "", lines[0], "|---" * len(heads) + "|", *lines[1:], "", sep="\n", flush=True)


def brief(number: float) -> str:
    return f"{number:.1e}".replace("e-0", "e-").replace("e+0", "e") if number else "0"


def steps_of(algorithm: Fields) -> str:
    def text(step: str | float | dict[str, float]) -> str:
        if isinstance(step, dict):
            return "{" + ", ".join(f"{key}: {value:g}" for key, value in step.items()) + "}"
        return step if isinstance(step, str) else f"{step:g}"

    return ", ".join(f"{key} {text(algorithm['parameters'][key])}" for key in algorithm["steps"])
