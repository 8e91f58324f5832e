"""Puts a finished site in place of the earlier one, and leaves all other files alone."""

import os
import shutil
from pathlib import Path

from .project import SiteError

_MANIFEST = ".site-files"


def check_folder(folder: Path) -> None:
    if not os.path.lexists(folder) or (folder / _MANIFEST).is_file():
        return
    if not folder.is_dir() or any(folder.iterdir()):
        raise SiteError(f"{folder} is not an earlier site; move it away")


def replace_site(site: Path, folder: Path) -> None:
    check_folder(folder)
    manifest = folder / _MANIFEST
    listed = manifest.read_text(encoding="utf-8").splitlines() if manifest.exists() else []
    present, new = _files_in(folder), _files_in(site)
    if in_the_way := sorted((present & new).difference(listed)):
        raise SiteError(f"{folder / in_the_way[0]} is not from an earlier site; move it away")
    for name in present.intersection(listed):
        (folder / name).unlink()
        for parent in Path(name).parents[:-1]:
            if not any((folder / parent).iterdir()):
                (folder / parent).rmdir()
    folder.mkdir(parents=True, exist_ok=True)
    # Before the files, so that an interrupted copy is still known as ours.
    manifest.write_text("".join(f"{name}\n" for name in sorted(new)), encoding="utf-8")
    shutil.copytree(site, folder, dirs_exist_ok=True)


def _files_in(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if not path.is_dir()}
