"""The command `python -m gossipsim DIR`."""

import argparse
import logging
import os
import sys
from pathlib import Path

from .summary import ResultsError, read_summary


def _draw(folder: Path) -> None:
    is_of_stress = (folder / "stress.json").exists() and not (folder / "summary.json").exists()
    summary = None if is_of_stress else read_summary(folder)
    # On import matplotlib complains about settings of the user's that are never used here.
    os.environ.pop("MPLBACKEND", None)
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    # Imported late so that a wrong folder is refused at once and a missing library is one line.
    from .findings_report import publish_findings
    from .publish import publish
    if summary is None:
        publish_findings(folder)
    else:
        publish(folder, summary)


def _fail(status: int, cause: str) -> int:
    print(" ".join(cause.splitlines()), file=sys.stderr)
    return status


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m gossipsim", description="Draw DIR/figures/ and DIR/report.html.")
    parser.add_argument("folder", metavar="DIR", type=Path, help="a gossipsim results folder")
    folder = parser.parse_args(arguments).folder
    try:
        _draw(folder)
    except ResultsError as error:
        return _fail(2, str(error))
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        return _fail(1, f"{folder}: cannot draw the figures: {type(error).__name__}: {error}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
