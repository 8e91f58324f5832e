"""The `gossipsim` command of the Python package: the program's own, with --plugin."""

import os
import sys
from pathlib import Path

from ..errors import InputError
from .engine import RESOURCES, engine
from .plugins import add_plugin
from .recipes import Recipes

_OPTION = "--plugin"


def _plugin_files(arguments: list[str]) -> list[str]:
    """They must be loaded before the engine reads the command line, which checks it in full."""
    options = arguments[:arguments.index("--")] if "--" in arguments else arguments
    return [word.removeprefix(_OPTION + "=") for before, word in zip(["", *options], options)
            if before == _OPTION or word.startswith(_OPTION + "=")]


def _draw(folder: Path) -> int:
    from ..__main__ import main as draw_command
    return draw_command(["--", str(folder)])


def main() -> int:
    recipes = Recipes()
    try:
        for file in _plugin_files(sys.argv[1:]):
            add_plugin(recipes, file)
        return engine.run_command(list(map(os.fsencode, sys.argv)), recipes, RESOURCES, _draw)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
