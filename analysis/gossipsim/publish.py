"""Draws everything, and only then replaces the files of an earlier drawing."""

import re
import tempfile
from pathlib import Path

from .convergence import draw_convergence
from .network import MOST_LINKS, draw_network
from .report import render_report
from .series import curves_of
from .style import FORMATS, export, house_style
from .summary import Summary, read_text
from .tables import read_tables


def publish(folder: Path, summary: Summary) -> None:
    files = _render(folder, summary)
    (folder / "figures").mkdir(exist_ok=True)
    # Staged inside the folder, because a rename is atomic only within one file system.
    with tempfile.TemporaryDirectory(prefix=".drawing-", dir=folder) as staging:
        for path, content in files.items():
            Path(staging, path.name).write_bytes(content)
        for path in files:
            Path(staging, path.name).replace(path)


def _render(folder: Path, summary: Summary) -> dict[Path, bytes]:
    tables = read_tables(folder, summary)
    scenario = read_text(folder / "scenario.yaml")
    files, svgs, network = {}, {}, None
    with house_style():
        for plot in summary.plots:
            figure = draw_convergence(plot, curves_of(plot, tables, summary), summary.log_spacing)
            images = export(figure, FORMATS)
            stem = re.sub(r"[^\w.-]", "_", f"{plot.y}-vs-{plot.x}")
            files.update({folder / "figures" / f"{stem}.{name}": images[name] for name in images})
            svgs[plot] = images["svg"]
        if summary.drawing and len(summary.drawing.edges) <= MOST_LINKS:
            network = export(draw_network(summary.drawing), ("png",))["png"]
    files[folder / "report.html"] = render_report(summary, svgs, network, scenario).encode()
    return files
