"""Writes the pages, has MkDocs render them, and puts the site in its folder."""

import argparse
import json
import shutil
import sys
import tempfile
from pathlib import Path

from .gallery import write_gallery
from .lessons import write_lessons
from .manual import write_manual
from .output import check_folder, replace_site
from .pages import Navigation
from .project import SiteError, call
from .reference import write_reference


def build(program: Path, folder: Path) -> None:
    check_folder(folder)
    with tempfile.TemporaryDirectory() as scratch:
        pages, site = Path(scratch, "pages"), Path(scratch, "site")
        shutil.copytree(Path(__file__).with_name("assets"), pages / "assets")
        render(pages, site, [
            {"Home": "index.md"},
            {"Manual": write_manual(pages)},
            {"Python reference": write_reference(pages)},
            {"Live lessons": write_lessons(pages, program)},
            {"Gallery": write_gallery(pages, program)}])
        replace_site(site, folder)


def render(pages: Path, site: Path, navigation: Navigation) -> None:
    settings = {"INHERIT": "mkdocs.yml", "docs_dir": str(pages), "site_dir": str(site),
                "nav": navigation}
    call(sys.executable, "-m", "mkdocs", "build", "--strict", "--config-file", "-",
         given=json.dumps(settings, ensure_ascii=False))
    # These need the site's address, and it has none.
    for name in ("404.html", "sitemap.xml", "sitemap.xml.gz"):
        (site / name).unlink()


def main() -> None:
    parser = argparse.ArgumentParser(prog="website", description=__doc__)
    parser.add_argument("program", type=Path, help="the gossipsim that draws and records")
    parser.add_argument("folder", type=Path, help="where the site goes")
    arguments = parser.parse_args()
    try:
        build(arguments.program.absolute(), arguments.folder)
    except (SiteError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
