"""The compiled engine and its files. Importing this fails clearly where there is none."""

from importlib.util import find_spec
from pathlib import Path

if not find_spec("gossipsim._engine"):
    raise ImportError("this gossipsim only reads and draws results; for the simulator, run "
                      "`pip install .` at the top of the source tree, or install its wheel")

from .. import _engine as engine

__all__ = ["RESOURCES", "engine"]

RESOURCES = Path(__file__).parents[1] / "share"
