"""The figures of the shipped scenarios: a page for each scenario, and their index."""

import json
import os
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from urllib.parse import quote

from .pages import Navigation, cards, code_block, plain, write_page
from .project import ROOT, SiteError, call, matching, read

# By folder of scenarios/: its title, and the page of the manual that discusses it.
_GROUPS = {
    "papers": ("Papers", "reproductions.md"),
    "examples": ("Examples", "examples.md"),
    "studies": ("Studies", "study-examples.md"),
    "learning": ("Learning", "learning.md#shipped-scenarios"),
    "graphs": ("Changing graphs", "changing-graphs.md#shipped-scenarios"),
    "hostile": ("Liars, leavers and moving optima", "hostile-networks.md#shipped-scenarios"),
}
# The other scenarios of the papers take up to an hour. They appear if docs/images has their figure.
# The slowest come first, so that the cores finish together.
_DRAWN = ["studies/*", "learning/*", "papers/iutzeler-*", "papers/*-small", "examples/*",
          "graphs/*", "hostile/*"]

_INTRODUCTION = """# Gallery

`gossipsim run` drew these figures from the shipped scenarios, unchanged, when this site was built.
Those marked as stored take too long for that, and come from an earlier run.
[Figures](../docs/figures.md) explains the lines, bands and marks. Wall-clock seconds are those of
one run on a busy machine; [Reproductions](../docs/reproductions.md) has the measurements."""
_STORED = "This figure is stored from an earlier run, since the scenario takes long."


@dataclass(frozen=True)
class Exhibit:
    scenario: Path
    # Relative to the folder of its page.
    figures: list[Path]
    is_stored: bool

    @property
    def group(self) -> str:
        return self.scenario.parent.name

    @property
    def address(self) -> str:
        """From the gallery's folder, without a suffix."""
        return f"{self.group}/{self.scenario.stem}"

    @property
    def comment(self) -> str:
        lines = takewhile(lambda line: line.startswith("#"), read(self.scenario).splitlines())
        return " ".join(line.lstrip("#") for line in lines)


def write_gallery(pages: Path, program: Path) -> Navigation:
    folder = pages / "gallery"
    drawn = [path for pattern in _DRAWN for path in matching(f"scenarios/{pattern}.yaml")]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        exhibits = list(pool.map(lambda scenario: _draw(scenario, program, folder), drawn))
    exhibits += [_copy_stored(path, folder) for path in matching("scenarios/papers/*.yaml")
                 if path not in drawn and _stored_figure(path).exists()]
    index = [_INTRODUCTION]
    navigation: Navigation = ["gallery/index.md"]
    for group, (title, discussion) in _GROUPS.items():
        members = [each for each in exhibits if each.group == group]
        index += [f"## {title}", f"[The manual](../docs/{discussion}) discusses these.",
                  cards(map(_card, members))]
        for each in members:
            write_page(folder / f"{each.address}.md", *_page(each, discussion))
        navigation.append({title: [f"gallery/{each.address}.md" for each in members]})
    write_page(folder / "index.md", *index)
    return navigation


def _draw(scenario: Path, program: Path, gallery: Path) -> Exhibit:
    with tempfile.TemporaryDirectory() as scratch:
        results = Path(scratch, "results")
        said = call(program, "run", scenario, "--jobs", "1", "--quiet", "--out", results)
        plots = json.loads((results / "summary.json").read_bytes())["plots"]
        figures = [results / "figures" / f"{plot['name']}.svg" for plot in plots]
        # Without a Python that can draw, the program only warns.
        if not figures or not all(figure.exists() for figure in figures):
            raise SiteError(f"the figures of {scenario} were not drawn:\n{said.rstrip()}")
        return _exhibit(scenario, figures, gallery, is_stored=False)


def _stored_figure(scenario: Path) -> Path:
    return ROOT / "docs/images" / f"{scenario.stem}.png"


def _copy_stored(scenario: Path, gallery: Path) -> Exhibit:
    return _exhibit(scenario, [_stored_figure(scenario)], gallery, is_stored=True)


def _exhibit(scenario: Path, figures: list[Path], gallery: Path, is_stored: bool) -> Exhibit:
    folder = gallery / scenario.parent.name / scenario.stem
    folder.mkdir(parents=True)
    for figure in figures:
        shutil.copyfile(figure, folder / figure.name)
    return Exhibit(scenario, [Path(folder.name, figure.name) for figure in figures], is_stored)


def _image(figure: Path) -> str:
    description = figure.stem.replace("-vs-", " against ").replace("-and-", " and ")
    return f'<img src="{quote(figure.as_posix())}" alt="{plain(description)}" loading="lazy">'


def _card(exhibit: Exhibit) -> str:
    return (f'<a href="{quote(exhibit.address)}.html">{_image(exhibit.group / exhibit.figures[0])}'
            f"<strong>{plain(exhibit.scenario.stem)}</strong></a>"
            f"{' (stored)' if exhibit.is_stored else ''}<p>{plain(exhibit.comment)}</p>")


def _page(exhibit: Exhibit, discussion: str) -> list[str]:
    return [
        f"# {plain(exhibit.scenario.stem)}",
        f"{plain(exhibit.comment)} [The manual](../../docs/{discussion}) says more.",
        code_block(f"gossipsim run {exhibit.address}", "sh"),
        _STORED if exhibit.is_stored else "",
        *(f'<p class="figure"><a href="{quote(figure.as_posix())}">{_image(figure)}</a></p>'
          for figure in exhibit.figures),
        f"## {plain(exhibit.scenario.as_posix())}",
        code_block(read(exhibit.scenario), "yaml")]
