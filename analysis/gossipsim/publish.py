"""Draws everything, and only then replaces the files of an earlier drawing."""

import tempfile
from pathlib import Path

from .activation import draw_activation
from .heatmap import draw_heatmap
from .holdings import draw_holdings
from .latex import outcomes_in_latex
from .multiples import draw_curves
from .network import MOST_LINKS, draw_network
from .outcomes import draw_outcome
from .report import render_report
from .style import FORMATS, export, house_style
from .summary import Summary, read_text
from .tables import TableSource, read_tables
from .trajectories import draw_states
from .tuning import draw_tuning

DRAW = {"curves": draw_curves, "outcome": draw_outcome, "heatmap": draw_heatmap,
        "tuning": draw_tuning, "activation": draw_activation, "states": draw_states}


def publish(folder: Path, summary: Summary) -> None:
    put_in_place(_render(folder, summary), folder)


def put_in_place(files: dict[Path, bytes], folder: Path) -> None:
    (folder / "figures").mkdir(exist_ok=True)
    # Staged inside the folder, because a rename is atomic only within one file system.
    with tempfile.TemporaryDirectory(prefix=".drawing-", dir=folder) as staging:
        for path, content in files.items():
            Path(staging, path.name).write_bytes(content)
        for path in files:
            Path(staging, path.name).replace(path)


def _render(folder: Path, summary: Summary) -> dict[Path, bytes]:
    tables = read_tables(TableSource(folder), summary)
    scenario = read_text(folder / "scenario.yaml")
    files, svgs, network, holdings = {}, {}, None, None
    with house_style():
        for plot in summary.plots:
            images = export(DRAW[plot.kind](plot, tables, summary), FORMATS)
            files.update({folder / "figures" / f"{plot.name}.{end}": images[end] for end in images})
            svgs[plot] = images["svg"]
        if summary.drawing and len(summary.drawing.edges) <= MOST_LINKS:
            attackers = set(summary.points[0].timeline.attackers)
            network = export(draw_network(summary.drawing, attackers), ("png",))["png"]
        if summary.holdings and len(summary.holdings.rows) > 1:
            holdings = export(draw_holdings(summary.holdings), ("png",))["png"]
    report = render_report(summary, tables, svgs, network, scenario, holdings)
    files[folder / "report.html"] = report.encode()
    files[folder / "outcome.tex"] = outcomes_in_latex(summary, tables).encode()
    return files
