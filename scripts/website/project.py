"""Where the project is, and how its programs are called."""

import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class SiteError(Exception):
    """Why the site cannot be built."""


def call(*command: str | Path, given: str = "") -> str:
    """Runs at the top of the tree, so that paths can be relative. Returns all that was printed."""
    done = subprocess.run(command, cwd=ROOT, input=given, encoding="utf-8",
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode != 0:
        raise SiteError(f"{' '.join(map(str, command))} failed:\n{done.stdout.rstrip()}")
    return done.stdout


def read(path: Path) -> str:
    return (ROOT / path).read_text(encoding="utf-8")


def matching(pattern: str) -> list[Path]:
    """In order, and relative to the top of the tree."""
    return sorted(path.relative_to(ROOT) for path in ROOT.glob(pattern))
