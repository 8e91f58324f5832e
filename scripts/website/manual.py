"""README.md and docs/, with a page for each other file that they link to.

Pages keep their places in the tree, so links among them hold as they are.
"""

import json
import os
import re
import shutil
from pathlib import Path
from urllib.parse import quote, unquote

from .pages import Navigation, code_block, plain, write_page
from .project import ROOT, SiteError, matching, read

_README = Path("README.md")
# Code comes first, so that a C++ lambda is not taken for a link.
_CODE_OR_LINK = re.compile(r"(`+).*?\1|(?<=\]\()(?P<target>[^)#:\s]+)(?=[)#])", re.DOTALL)
_IMAGES = {".png", ".svg", ".jpg", ".gif"}
_LANGUAGES = {".cff": "yaml", ".cpp": "cpp", ".hpp": "cpp", ".py": "python", ".sh": "sh",
              ".yaml": "yaml", "CMakeLists.txt": "cmake"}


def write_manual(pages: Path) -> Navigation:
    shutil.copytree(ROOT / "docs/images", pages / "docs/images")
    waiting, written = {_README, *matching("docs/*.md")}, set()
    while waiting:
        source = waiting.pop()
        written.add(source)
        if source.suffix in _IMAGES:
            _copy(source, pages)
            continue
        markdown, targets = _relinked(_markdown_of(source, pages), source)
        write_page(pages / _page_of(source), markdown)
        waiting |= targets - written
    return _navigation()


def _navigation() -> Navigation:
    table = re.search(r"^## Manual\n[^#]*?^\|[-| :]+\n((?:\|.*\n)+)", read(_README), re.MULTILINE)
    if not table:
        raise SiteError('README.md has no table under "## Manual" to take the navigation from')
    sections: Navigation = []
    for row in table[1].splitlines():
        _, purpose, links = row.split("|", 2)
        sections.append({purpose.strip(): [
            {title[0].upper() + title[1:]: _page_of(Path(target)).as_posix()}
            for title, target in re.findall(r"\[([^]]+)\]\(([^)#]+)", links)]})
    return sections


def _page_of(source: Path) -> Path:
    if source == _README:
        return Path("index.md")
    if (ROOT / source).is_dir():
        return source / "index.md"
    if source.suffix in {".md", *_IMAGES}:
        return source
    # Some servers would run methods.py.html.
    return source.with_name(source.name.replace(".", "-") + ".md")


def _relinked(markdown: str, source: Path) -> tuple[str, set[Path]]:
    """With links to pages in place of links to files; and those files."""
    folder = _page_of(source).parent
    targets = set()

    def relink(found: re.Match[str]) -> str:
        if not found["target"]:
            return found[0]
        target = Path(os.path.normpath(ROOT / folder / unquote(found["target"])))
        if not target.exists() or ROOT not in target.parents:
            raise SiteError(f"{source} links to {found['target']}, which is not in the project")
        targets.add(target := target.relative_to(ROOT))
        return quote(os.path.relpath(_page_of(target), folder))

    return _CODE_OR_LINK.sub(relink, markdown), targets


def _markdown_of(source: Path, pages: Path) -> str:
    if source.suffix == ".md":
        return read(source)
    heading = f"# {plain(source.as_posix())}"
    if (ROOT / source).is_dir():
        return "\n".join([heading, "", *(f"- [{plain(name)}]({quote(name)})"
                                         for name in _names_in(source))])
    _copy(source, pages)
    download = f'<a href="{quote(source.name)}" download>Download {plain(source.name)}</a>'
    if source.suffix == ".ipynb":
        title, _, cells = _notebook(source).partition("\n")
        return f"{title}\n\n{download} to run it and see its output.\n{cells}"
    language = _LANGUAGES.get(source.suffix, _LANGUAGES.get(source.name, "text"))
    return f"{heading}\n\n{download}\n\n{code_block(read(source), language)}"


def _names_in(folder: Path) -> list[str]:
    return sorted(path.name for path in (ROOT / folder).iterdir()
                  if not path.name.startswith((".", "__pycache__", "build")))


def _notebook(source: Path) -> str:
    cells = ((cell["cell_type"], "".join(cell["source"]))
             for cell in json.loads(read(source))["cells"])
    return "\n\n".join(text if kind == "markdown" else code_block(text, "python")
                       for kind, text in cells)


def _copy(source: Path, pages: Path) -> None:
    (pages / source).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(ROOT / source, pages / source)
